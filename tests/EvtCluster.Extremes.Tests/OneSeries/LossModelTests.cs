using System.Text.Json;
using EvtCluster.Extremes.Margins;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.OneSeries;

public class LossModelTests
{
    private static readonly Dictionary<string, LossModel> Models = new()
    {
        ["threshold=1 method=pwm decluster=2"] =
            new PotModel { Threshold = ThresholdRule.At(1), Method = FitMethod.Pwm, Decluster = 2 },
        ["model=gev block=20 per-observation=true"] = new GevModel(BlockSize.Rows(20)) { PerObservation = true },
        ["model=garch-pot threshold=auto gjr=true horizon=2"] =
            new GarchPotModel { Threshold = ThresholdRule.Auto, Gjr = true, Horizon = 2 },
        ["model=blend-pot threshold-quantile=0.8 horizon=3"] =
            new BlendPotModel { Threshold = ThresholdRule.AtQuantile(0.8), Horizon = 3 },
        ["model=historical"] = new HistoricalModel(),
    };

    public static TheoryData<string> Spellings => [.. Models.Keys];

    [Fact]
    public void Every_kind_has_one_model() =>
        Assert.Equal(Enum.GetValues<TailModel>(), LossModel.All.Select(model => model.Kind));

    [Theory]
    [MemberData(nameof(Spellings))]
    public void A_models_own_options_are_its_flags_whatever_model_came_before(string flags)
    {
        Assert.Equal(Models[flags], Options(flags).LossModel);
        Assert.All(Models.Keys, before => Assert.Equal(
            Options(flags), Options(before) with { Block = null, LossModel = Models[flags] }));
    }

    [Fact]
    public void A_model_takes_over_only_the_defaults_that_mean_the_same_to_it()
    {
        var defaults = Options("threshold-quantile=0.97 method=pwm decluster=3 seed=7");
        RiskOptions As(string model) => RiskOptions.Parse(Flags($"model={model}"), defaults);

        Assert.Equal(Options("model=garch-pot threshold-quantile=0.97 method=pwm seed=7"), As("garch-pot"));
        Assert.Equal(Options("model=blend-pot seed=7"), As("blend-pot"));
        Assert.Equal(Options("model=historical seed=7"), As("historical"));
    }

    [Theory]
    [InlineData("model=blend-pot gjr=true", "gjr")]
    [InlineData("model=blend-pot method=pwm", "method")]
    [InlineData("model=blend-pot return-periods=10", "return-periods")]
    [InlineData("model=historical threshold=1", "threshold")]
    [InlineData("model=historical ball=renyi", "model")]
    public void An_option_that_a_model_does_not_take_is_the_errors_parameter(string flags, string parameter) =>
        Assert.Equal(parameter, Assert.Throws<InputException>(() => Options(flags)).Parameter);

    [Fact]
    public void A_fit_has_the_law_of_its_kind_and_no_other()
    {
        var (peaks, maxima) = (Danish.Risk("threshold=10").Fit, PortPirie.Risk("model=gev block=1").Fit);

        Assert.Equal(
            (GpdFitter.Fit(Danish.Losses, 10).Distribution, 109), (peaks.Peaks!.Distribution, peaks.Peaks.Exceedances));
        Assert.Equal(
            (GevFitter.Fit(PortPirie.Losses).Distribution, 65), (maxima.Maxima!.Distribution, maxima.Maxima.Blocks));
        Assert.True(peaks.Maxima is null && maxima.Peaks is null);
    }

    [Fact]
    public void An_interval_is_a_pair_in_JSON_and_an_open_end_holds_everything_beyond()
    {
        var open = JsonSerializer.Deserialize<Interval>("[1,null]", EvtJson.Options)!;

        Assert.Equal("[1,null]", JsonSerializer.Serialize(open, EvtJson.Options));
        Assert.Equal([false, true, true], ((double[])[0.9, 1, 1e300]).Select(open.Contains));
    }
}
