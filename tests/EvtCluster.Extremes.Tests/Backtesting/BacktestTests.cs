using System.Text.Json;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using static EvtCluster.Extremes.Tests.Backtesting.DowData;

namespace EvtCluster.Extremes.Tests.Backtesting;

public class BacktestTests
{
    private static readonly LossSeries Dow = EquallyWeighted.Total;

    public static TheoryData<string> Models => new(
        "model=historical",
        "model=historical ball=renyi delta=0.01",
        "model=historical ball=wasserstein delta=0.0001",
        "model=pot threshold=auto",
        "model=pot ball=renyi order=auto delta=auto-upper",
        "model=gev block=10 order=3 delta=0.02",
        "model=garch-pot",
        "model=blend-pot ball=wasserstein delta=0.0001",
        "model=garch-pot gjr=true order=3 delta=0.02",
        "model=garch-pot ball=wasserstein delta=0.0001");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // The figures are those of tests/peers/backtest.py, which does the whole walk with SciPy.
    [Theory]
    [InlineData("historical", 30, 11.18286037, 2.20491789, -1.0606818, 0.0002, 4.085398541e-4, 4, TrafficLight.Yellow)]
    [InlineData("pot", 24, 4.28279711, 3.65684571, -0.7627593, 0.0046, 3.964764564e-4, 3, TrafficLight.Yellow)]
    [InlineData("garch-pot", 19, 0.84913496, 0.47879251, -0.2879365, 0.1394, 3.739021158e-4, 2, TrafficLight.Green)]
    public void The_dow_record_agrees_with_SciPy(
        string model, int breaches, double kupiec, double independence, double z2, double p, double loss, int recent,
        TrafficLight zone)
    {
        var result = Run(Dow, $"model={model} level=0.99 window=1000 refit=50"
            + (model == "historical" ? "" : " threshold-quantile=0.9"));

        Assert.Equal(
            (1528, breaches, recent, zone),
            (result.Forecasts, result.Breaches, result.LastYear!.Breaches, result.TrafficLight));
        Assert.Equal(kupiec, result.Kupiec.Statistic, 1e-7);
        Assert.Equal(model == "garch-pot", result.Kupiec.PValue > 0.05);
        Assert.Equal(independence, result.Christoffersen.Statistic, 1e-7);
        Assert.Equal(z2, result.AcerbiSzekely!.Statistic, 1e-5);
        Assert.Equal(p, result.AcerbiSzekely.PValue, 3 * result.AcerbiSzekely.StandardError);
        Assert.Equal(1, result.QuantileLoss / loss, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Changing_later_data_never_changes_an_earlier_forecast(string flags)
    {
        var losses = Dow.Losses[..700].ToArray();
        var before = Run(new LossSeries(losses), $"{flags} window=500 refit=40").Days;
        static ForecastPath[] Paths(BacktestDays days) => [days.Nominal, days.Robust ?? days.Nominal];

        // From the first forecast, from the middle of a window's forecasts, and from a refit.
        foreach (var day in (int[])[0, 57, 120])
        {
            var after = Run(
                new LossSeries(losses.Select((loss, t) => t < 500 + day ? loss : 0.01 - (3 * loss))),
                $"{flags} window=500 refit=40").Days;
            foreach (var (was, now) in Paths(before).Zip(Paths(after)))
            {
                Assert.Equal(was.ValueAtRisk.Take(day + 1), now.ValueAtRisk.Take(day + 1));
                Assert.Equal(was.ExpectedShortfall.Take(day + 1), now.ExpectedShortfall.Take(day + 1));
                Assert.NotEqual(was.ValueAtRisk[^1], now.ValueAtRisk[^1]);
            }
        }
    }

    [Theory]
    [InlineData("model=pot ball=renyi delta=auto-upper", "")]
    [InlineData("model=blend-pot delta=0.02", "")]
    [InlineData("model=historical delta=0.02", "")]
    [InlineData("model=gev block=10 delta=0.02", "per-observation=true")]
    [InlineData("model=garch-pot gjr=true ball=wasserstein delta=0.0001", "")]
    public void A_forecast_is_what_risk_analysis_gave_that_morning(string flags, string more)
    {
        var days = Run(new LossSeries(Dow.Losses[..800].ToArray()), $"{flags} window=600 refit=100").Days;
        var options = RiskOptions.Parse(Flags($"{flags} {more} levels=0.99 interval=none"));
        var row = RiskAnalysis.Run(new LossSeries(Dow.Losses[100..700].ToArray()), options, Token).Rows[0];

        Assert.Equal(row.ValueAtRisk!.Value, days.Nominal.ValueAtRisk[100], 1e-14);
        Assert.Equal(row.ExpectedShortfall!.Value, days.Nominal.ExpectedShortfall[100]!.Value, 1e-14);
        Assert.Equal(row.RobustValueAtRisk!.Value, days.Robust!.ValueAtRisk[100], 1e-14);
        Assert.Equal(row.RobustExpectedShortfall ?? -1, days.Robust.ExpectedShortfall[100] ?? -1, 1e-14);
    }

    [Fact]
    public void A_transport_ball_adds_the_same_to_every_days_es_whatever_its_volatility()
    {
        var days = Run(Dow, "model=garch-pot ball=wasserstein delta=0.0001 refit=500").Days;

        var rises = days.Nominal.ExpectedShortfall.Zip(
            days.Robust!.ExpectedShortfall, (nominal, robust) => robust - nominal);
        Assert.All(rises, rise => Assert.Equal(0.01, rise!.Value, 1e-12));
    }

    [Fact]
    public void A_huge_bound_is_green_and_loses_on_quantile_loss()
    {
        var result = Run(Dow, "ball=wasserstein delta=0.01");

        Assert.Equal((0, TrafficLight.Green), (result.Breaches, result.TrafficLight));
        Assert.Equal(1, result.AcerbiSzekely!.Statistic);
        Assert.True(result.QuantileLoss > 10 * result.Nominal!.QuantileLoss);
        Assert.Contains(result.Warnings, warning => warning.Code == "no-breach");
    }

    [Fact]
    public void An_infinite_es_is_null_with_a_warning()
    {
        var result = Run(Dow, "order=1 delta=0.001 refit=500");

        Assert.Null(result.AcerbiSzekely);
        Assert.Null(result.MeanExpectedShortfall);
        Assert.Contains(result.Warnings, warning => warning.Code == "shortfall-untested");
        Assert.DoesNotContain("NaN", Json(result), StringComparison.Ordinal);
    }

    [Fact]
    public void Stored_parts_in_any_order_give_the_same_result()
    {
        var options = Stored(BacktestOptions.Parse(Flags("ball=wasserstein delta=0.00001")));
        BacktestPart[] parts =
            [.. Enumerable.Range(0, Backtest.PartCount(Dow, options)).Reverse()
                .Select(i => Stored(Backtest.Part(Dow, options, i, Token)))];

        Assert.True(parts.Length > 1);
        Assert.Equal(
            Json(Backtest.Run(Dow, options, Token)), Json(Stored(Backtest.Assess(Dow, options, parts, Token))));
        Assert.Throws<ArgumentException>(() => Backtest.Assess(Dow, options, parts[1..], Token));
    }

    [Fact]
    public void The_right_model_passes_on_a_very_long_series()
    {
        var losses = Volatility.GarchTests.Simulate(new(0, 0.02, 0.1, 0.88), 105_000, seed: 1);
        var (right, wrong) =
            (Run(new(losses), "model=garch-pot window=5000 refit=5000"), Run(new(losses), "window=5000 refit=5000"));

        Assert.InRange(right.ConditionalCoverage.PValue, 0.01, 1);
        Assert.InRange(right.AcerbiSzekely!.PValue, 0.01, 1);
        Assert.InRange(wrong.Christoffersen.PValue, 0, 1e-10);
        Assert.True(right.QuantileLoss < wrong.QuantileLoss);
    }

    [Theory]
    [InlineData("window=2528", "no day to forecast")]
    [InlineData("window=100", "from loss 1 to 100")]
    [InlineData("window=3", "`window` is 3")]
    [InlineData("refit=0", "`refit` is 0")]
    [InlineData("level=0.01", "not its tail")]
    [InlineData("model=normal", "pot, gev, garch-pot, blend-pot, historical")]
    [InlineData("model=historical ball=renyi", "`delta`")]
    [InlineData("levels=0.99", "no option 'levels'")]
    [InlineData("order=1 delta=1000", "above 1e308")]
    public void Refuses_with_the_cause(string flags, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Run(Dow, flags)).Message, StringComparison.Ordinal);

    internal static string Json<T>(T value) => JsonSerializer.Serialize(value, EvtJson.Options);

    internal static T Stored<T>(T value) => JsonSerializer.Deserialize<T>(Json(value), EvtJson.Options)!;

    internal static BacktestResult Run(LossSeries series, string flags) =>
        Backtest.Run(series, BacktestOptions.Parse(Flags(flags)), Token);
}
