using EvtCluster.Extremes.Forecasting;
using MathNet.Numerics.Statistics;
using static EvtCluster.Extremes.Tests.Forecasting.Books;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.Forecasting;

public class HedgingTests
{
    private static readonly Hedge[] Hedges = Hedging.Of(Sample, OnePercent);

    [Theory]
    [InlineData(0)]
    [InlineData(11)]
    public void A_hedge_leaves_the_least_variance_and_its_effect_is_the_hedged_books_forecast(int position)
    {
        LossSeries After(double trade) => Sample.Rows(^1000..).Resized(k => k == position ? 1 + trade : 1).Total;
        double Variance(double trade) => After(trade).Losses.ToArray().Variance();
        var (hedge, least) = (Hedges[position], Least(Variance, -50, 50));
        var figures = Forecast.Figures(After(hedge.Resize), [OnePercent])[0];

        Close(least, Variance(hedge.Resize), 1e-9);
        Close(1 - (least / Variance(0)), hedge.VarianceRemoved, 1e-6);
        Close(figures.ValueAtRisk!.Value, hedge.ValueAtRisk, 1e-6);
        Close(figures.ExpectedShortfall!.Value - 967_055.228, hedge.Change, 1e-4);
    }

    [Fact]
    public void Marginal_ES_is_that_of_the_covariances_where_losses_are_normal()
    {
        // Independent normal positions of size 1 and 2 hold a fifth and four fifths of the ES.
        var random = new SeededRandom(3);
        double[] Normal(double size) => [.. Enumerable.Range(0, 1000).Select(_ => size * random.NextNormal())];
        var hedges = Hedging.Of(Of(Normal(1), Normal(2)), Level.Of(0.975));

        Assert.Equal(
            0.2, hedges[0].MarginalShortfall!.Value / hedges.Sum(hedge => hedge.MarginalShortfall)!.Value, 0.06);
        Close(967_055.228, Hedges.Sum(hedge => hedge.MarginalShortfall), 1e-6);
    }

    [Fact]
    public void A_perfect_hedge_leaves_nothing_and_a_position_that_never_moves_hedges_nothing()
    {
        var noise = Noise(500, seed: 1);
        var hedges = Hedging.Of(Of(Times(3, noise), Times(0.3, noise), new double[500]), OnePercent);

        Assert.Equal(-11, hedges[1].Resize, 1e-9);
        Assert.Equal((0, 0), (hedges[1].ValueAtRisk, hedges[1].ExpectedShortfall));
        Assert.Equal((0, 0, 0), (hedges[2].Resize, hedges[2].VarianceRemoved, hedges[2].Change));
    }
}
