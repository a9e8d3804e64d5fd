using EvtCluster.Extremes.Backtesting;

namespace EvtCluster.Extremes.Tests.Backtesting;

public class BreachStatisticsTests
{
    private static readonly Level OnePercent = Level.Of(0.99);

    [Fact]
    public void No_breach_in_a_year_gives_kupiec_5025()
    {
        var test = BreachStatistics.Kupiec(250, 0, OnePercent);

        Assert.Equal(5.025, test.Statistic, 3);
        Assert.Equal(-500 * Math.Log(0.99), test.Statistic, 1e-12);
        Assert.Equal(new TestOutcome(0, 1), BreachStatistics.Independence(new bool[250]));
    }

    // scipy.stats.power_divergence with lambda_=0, and binom.sf. The likelihoods themselves are near 1e-24900.
    [Fact]
    public void A_million_days_agree_with_SciPy()
    {
        var test = BreachStatistics.Kupiec(1_000_000, 10_300, OnePercent);

        Assert.Equal(9.002244450958415, test.Statistic, 1e-8);
        Assert.Equal(0.0026964824407735423, test.PValue, 1e-10);
        Assert.Equal(0.0013631150395316796, BreachStatistics.ChanceOfAtLeast(1_000_000, 10_300, OnePercent), 1e-10);
    }

    [Fact]
    public void Every_day_a_breach_is_finite()
    {
        bool[] breached = [.. Enumerable.Repeat(true, 100_000)];

        Assert.Equal(
            -200_000 * Math.Log(0.01), BreachStatistics.ConditionalCoverage(breached, OnePercent).Statistic, 1e-6);
        Assert.Equal(TrafficLight.Red, BreachStatistics.Zone(100_000, 100_000, OnePercent));
    }

    [Theory]
    [InlineData(250, 4, TrafficLight.Green)]
    [InlineData(250, 5, TrafficLight.Yellow)]
    [InlineData(250, 9, TrafficLight.Yellow)]
    [InlineData(250, 10, TrafficLight.Red)]
    [InlineData(1, 0, TrafficLight.Green)]
    public void Zones_are_basels(int days, int breaches, TrafficLight zone) =>
        Assert.Equal(zone, BreachStatistics.Zone(days, breaches, OnePercent));

    // The Basel Committee's table: of 250 forecasts at 99%, up to 4 breaches are green and from 10 red.
    [Theory]
    [InlineData(4, TrafficLight.Green)]
    [InlineData(5, TrafficLight.Yellow)]
    [InlineData(10, TrafficLight.Red)]
    public void A_record_of_issued_forecasts_is_judged_on_its_last_250(int breaches, TrafficLight light)
    {
        // The 30 oldest are all breached, and a loss that equals its VaR is not.
        double[] forecasts = [.. Enumerable.Range(1, 280).Select(day => (double)day)];
        double[] losses = [.. forecasts.Select((bound, day) => day < 30 + breaches ? bound + 1 : bound)];

        Assert.Equal(new BaselYear(250, breaches, light), BaselYear.Of(losses, forecasts, OnePercent));
        Assert.Equal(
            new BaselYear(100, 0, TrafficLight.Green),
            BaselYear.Of(losses.AsSpan(180), forecasts.AsSpan(180), OnePercent));
    }

    // The largest k with scipy.stats.beta.ppf(0.95, k + 1, n - k) <= 0.01.
    [Theory]
    [InlineData(298, -1)]
    [InlineData(299, 0)]
    [InlineData(1528, 8)]
    [InlineData(100_000, 948)]
    public void Allowed_breaches_are_clopper_and_pearsons(int days, int allowed) =>
        Assert.Equal(allowed, BreachStatistics.MostBreachesThatProveCover(days, OnePercent, 0.95));

    [Fact]
    public void The_shortfall_test_has_its_size_and_sees_too_low_an_es()
    {
        var (level, random, law) = (Level.Of(0.9), new SeededRandom(5), new Margins.Gpd(0, 1, 0.1));
        var path = new ForecastPath(
            [.. Enumerable.Repeat(law.ValueAtRisk(level), 60)],
            [.. Enumerable.Repeat<double?>(law.ExpectedShortfall(level), 60)]);
        double[] shapes = [.. Enumerable.Repeat(0.1, 60)];

        // Only the excess over the VaR is stretched, so the breaches are as many as is due.
        double Rejected(double stretch, int records) => Enumerable.Range(0, records).Average(seed =>
        {
            double[] losses =
                [.. shapes.Select(_ => law.Sample(random))
                    .Select(x => x + ((stretch - 1) * Math.Max(0, x - path.ValueAtRisk[0])))];
            return ShortfallTest.Of(
                losses, path, shapes, level, seed, TestContext.Current.CancellationToken).PValue <= 0.1 ? 1.0 : 0;
        });

        Assert.Equal(0.1, Rejected(1, 300), 0.05);
        Assert.InRange(Rejected(6, 50), 0.6, 1);
    }
}
