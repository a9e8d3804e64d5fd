namespace EvtCluster.Extremes.Tests;

public class LevelTests
{
    [Theory]
    [InlineData(0.99, 0.01)]
    [InlineData(0.975, 0.025)]
    [InlineData(0.999999999999, 1e-12)]
    public void The_tail_is_that_of_the_decimal_typed(double level, double tail) =>
        Assert.Equal(tail, Level.Of(level).Tail);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(99)]
    [InlineData(double.NaN)]
    public void A_level_outside_the_open_unit_interval_is_refused(double level) =>
        Assert.Throws<InputException>(() => Level.Of(level));
}
