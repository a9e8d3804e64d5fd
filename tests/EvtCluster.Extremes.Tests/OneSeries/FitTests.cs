using CsCheck;
using EvtCluster.Extremes.Margins;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.OneSeries;

public class FitTests
{
    [Fact]
    public void Estimates_and_standard_errors_are_those_of_Rs_evd()
    {
        var sea = GevFitter.Fit(PortPirie.Losses);
        Close(3.874751, sea.Distribution.Location, 1e-6);
        Close(0.0279326, sea.StandardErrors!.Location, 1e-3);
        Close(0.0202479, sea.StandardErrors.Scale, 1e-3);
        Close(0.0982558, sea.StandardErrors.Shape, 1e-3);

        var fire = GpdFitter.Fit(Danish.Losses, 10);
        Close(0.4969877, fire.Distribution.Shape, 1e-5);
        Close(1.113487, fire.StandardErrors!.Scale, 1e-4);
        Close(0.1362834, fire.StandardErrors.Shape, 1e-4);
    }

    [Fact]
    public void The_shape_does_not_depend_on_the_unit_or_the_origin() =>
        Gen.Select(
            Between(-0.7, 1.4),
            Gen.Int[20, 400],
            PowerOfTen(-6, 9),
            Between(-1e4, 1e4),
            Gen.Enum<FitMethod>()).Always(drawn =>
        {
            var (shape, count, unit, origin, method) = drawn;
            double[] Moved(double[] values) => [.. values.Select(value => unit * (value + origin))];
            var (maxima, excesses) =
                (Draw(new Gev(0, 1, shape), count, count), Draw(new Gpd(0, 1, shape), count, count));
            Assert.Equal(
                GevFitter.Fit(maxima, method).Distribution.Shape,
                GevFitter.Fit(Moved(maxima), method).Distribution.Shape,
                1e-6);
            Assert.Equal(
                GpdFitter.Fit(excesses, 0, method).Distribution.Shape,
                GpdFitter.Fit(Moved(excesses), unit * origin, method).Distribution.Shape, 1e-6);
        }, 500);

    [Theory]
    [InlineData(FitMethod.Mle)]
    [InlineData(FitMethod.Pwm)]
    [InlineData(FitMethod.LMoments)]
    public void Every_method_recovers_the_law_from_a_large_sample(FitMethod method)
    {
        var gev = GevFitter.Fit(Draw(new Gev(5, 2, 0.15), 40_000, seed: 1), method).Distribution;
        var gpd = GpdFitter.Fit(Draw(new Gpd(5, 2, 0.15), 40_000, seed: 2), 5, method).Distribution;
        Assert.All<ITailDistribution>([gev, gpd], law =>
        {
            Assert.Equal(5, law.Location, 0.04);
            Assert.Equal(2, law.Scale, 0.05);
            Assert.Equal(0.15, law.Shape, 0.02);
        });
    }

    [Theory]
    [InlineData("far-from-zero", 1, -0.2767)]
    [InlineData("near-gumbel", 1, 0.01439)]
    [InlineData("near-gumbel", 1000, 0.01439)]
    public void Samples_that_mislead_other_tools_get_their_true_maximum(string name, double unit, double shape)
    {
        var fit = GevFitter.Fit([.. HardFit(name).Losses.ToArray().Select(value => unit * value)]);
        Close(shape, fit.Distribution.Shape, 2e-4);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData("tied-minimum", 6.12, 6.14)]
    [InlineData("boundary", 1000, 1300)]
    public void Samples_without_a_maximum_fall_back_and_say_so(string name, double low, double high)
    {
        var result = HardFit(name).Risk("model=gev block=1 return-periods=100");
        Assert.Equal(FitMethod.LMoments, result.Fit.Method);
        Assert.Contains("likelihood-failed", result.Codes());
        Assert.InRange(result.Rows[0].ValueAtRisk!.Value, low, high);
    }

    [Fact]
    public void Capped_losses_fall_back_and_say_so()
    {
        var fit = GpdFitter.Fit([.. Draw(new Gpd(0, 1, 0), 200, seed: 1).Select(loss => Math.Min(loss, 1))], 0);
        Assert.Equal(FitMethod.LMoments, fit.Method);
        Assert.Contains(fit.Warnings, warning => warning.Code == "likelihood-failed");
    }

    [Fact]
    public void Calendar_blocks_drop_and_count_the_short_and_the_empty()
    {
        // 30 and 31 January, all February and March, no April, all May.
        var dates = Enumerable.Range(0, 122).Select(new DateOnly(2021, 1, 30).AddDays).Where(date => date.Month != 4)
            .ToArray();
        var blocks = BlockMaxima.Of(
            new LossSeries(dates.Select(date => (double)date.DayOfYear), dates), BlockSize.Month);
        Assert.Equal([59, 90, 151], blocks.Maxima.ToArray());
        Assert.Equal((1, 1, 30), (blocks.ShortBlocks, blocks.EmptyBlocks, blocks.RowsPerBlock));
    }

    [Fact]
    public void A_week_ends_on_Sunday()
    {
        var dates = Enumerable.Range(0, 14).Select(new DateOnly(2020, 12, 28).AddDays).ToArray();
        Assert.Equal(
            [6, 13],
            BlockMaxima.Of(new LossSeries(dates.Select((_, i) => (double)i), dates), BlockSize.Week).Maxima.ToArray());
    }

    [Fact]
    public void The_largest_loss_is_not_dropped_in_silence() =>
        Assert.Contains(
            "largest-loss-dropped",
            new LossSeries([.. Draw(new Gev(0, 1, 0), 400, seed: 1), 99]).Risk("model=gev block=10").Codes());

    private static LossSeries HardFit(string name) =>
        new(Repository.Column(Repository.OutsideData($"hard-fits/{name}.csv"), 0));
}
