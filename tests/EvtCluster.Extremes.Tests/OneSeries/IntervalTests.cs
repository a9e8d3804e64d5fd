using EvtCluster.Extremes.Margins;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.OneSeries;

public class IntervalTests
{
    private const double HalfChiSquare95 = 3.841458820694124 / 2;

    [Fact]
    public void Profile_intervals_of_the_parameters_are_those_of_Rs_evd()
    {
        var fit = Danish.Risk("threshold=10").Fit;
        Close(5.039016, fit.ScaleBounds!.Low, 1e-5);
        Close(9.457213, fit.ScaleBounds.High, 1e-5);
        Close(0.274531, fit.ShapeBounds!.Low, 2e-5);
        Close(0.818887, fit.ShapeBounds.High, 2e-5);
    }

    [Fact]
    public void The_delta_interval_of_a_return_level_is_that_of_Rs_evd()
    {
        // evd differences its Hessian, which costs it the fourth digit.
        var interval = PortPirie.Risk(
            "model=gev block=1 return-periods=100 interval=delta").Rows[0].ValueAtRiskBounds!;
        Assert.Equal(4.377, interval.Low!.Value, 0.001);
        Assert.Equal(5.000, interval.High!.Value, 0.001);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void At_each_end_of_a_tails_interval_a_plain_search_finds_the_likelihood_down_by_the_critical_value(
        bool ofShortfall)
    {
        var result = Danish.Risk("threshold=10 levels=0.999");
        var peaks = Danish.Losses.ToArray().Where(loss => loss > 10).ToArray();
        double Binomial(double rate) =>
            (peaks.Length * Math.Log(rate)) + ((Danish.Count - peaks.Length) * Math.Log(1 - rate));
        double Fall(double held, double rate, double shape)
        {
            var standard = (Math.Pow(0.001 / rate, -shape) - 1) / shape;
            var law = new Gpd(10, (held - 10) / (ofShortfall ? (1 + standard) / (1 - shape) : standard), shape);
            return result.Fit.LogLikelihood!.Value + Binomial((double)peaks.Length / Danish.Count)
                - peaks.Sum(law.LogDensity) - Binomial(rate);
        }

        var interval = ofShortfall ? result.Rows[0].ExpectedShortfallBounds! : result.Rows[0].ValueAtRiskBounds!;
        Assert.All(interval.ToPair(), end =>
            Close(
                HalfChiSquare95,
                Least(rate => Least(shape => Fall(end!.Value, rate, shape), 0.05, 0.99), 0.03, 0.08),
                1e-5));
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(0.99)]
    public void At_each_end_of_a_maximums_ES_interval_a_plain_search_finds_the_same(double level)
    {
        var (result, maxima) =
            (
                PortPirie.Risk(FormattableString.Invariant($"model=gev block=1 levels={level}")),
                PortPirie.Losses.ToArray());
        double Fall(double held, double scale, double shape)
        {
            var law = new Gev(held - (scale * new Gev(0, 1, shape).ExpectedShortfall(Level.Of(level))), scale, shape);
            // Outside the support, the distance from the fit leads the search back.
            return Math.Min(
                result.Fit.LogLikelihood!.Value - maxima.Sum(law.LogDensity), 1e6 + Math.Abs(law.Location - 3.87));
        }

        Assert.All(result.Rows[0].ExpectedShortfallBounds!.ToPair(), end =>
            Close(
                HalfChiSquare95,
                Least(shape => Least(scale => Fall(end!.Value, scale, shape), 0.1, 0.35), -0.25, 0.25),
                1e-5));
    }

    [Fact]
    public void The_three_methods_agree_on_a_large_sample()
    {
        var series = new LossSeries(Draw(new Gpd(0, 1, 0.1), 8000, seed: 5));
        double Width(string method)
        {
            var bounds = series.Risk(
                $"threshold-quantile=0.75 levels=0.99 interval={method}").Rows[0].ValueAtRiskBounds!;
            return bounds.High!.Value - bounds.Low!.Value;
        }

        Close(Width("delta"), Width("profile"), 0.02);
        Close(Width("delta"), Width("bootstrap"), 0.1);
    }

    [Fact]
    public void A_level_in_the_body_has_the_interval_of_an_order_statistic()
    {
        var series = new LossSeries(Enumerable.Range(1, 2000).Select(rank => -Math.Log(1 - (rank / 2001.0))));
        var row = series.Risk("levels=0.8").Rows[0];
        var reach = 1.96 * Math.Sqrt(0.8 * 0.2 / 2000);
        Assert.Equal(IntervalMethod.Bootstrap, row.IntervalMethod);
        Close(-Math.Log(0.2 + reach), row.ValueAtRiskBounds!.Low, 0.01);
        Close(-Math.Log(0.2 - reach), row.ValueAtRiskBounds.High, 0.01);
    }

    [Fact]
    public void ES_has_no_upper_end_when_the_data_allows_a_shape_of_one()
    {
        var result = Danish.Risk("threshold=20 levels=0.999");
        Assert.True(result.Fit is { Shape: < 1, ShapeBounds.High: > 1 });
        Assert.True(result.Rows[0].ExpectedShortfallBounds is (not null, null));
        Assert.Contains("unbounded-interval", result.Codes());
    }

    [Theory]
    [InlineData("interval=profile")]
    [InlineData("interval=bootstrap resamples=100000")]
    [InlineData("threshold=auto")]
    public void Cancellation_stops_the_work(string flags) =>
        Assert.Throws<OperationCanceledException>(() =>
            RiskAnalysis.Run(Danish, Options(flags), new CancellationToken(canceled: true)));
}
