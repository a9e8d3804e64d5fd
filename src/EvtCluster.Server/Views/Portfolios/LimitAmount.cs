using EvtCluster.Contracts;

namespace EvtCluster.Server.Views;

/// <summary>A limit that is an amount, as the settings page and the command line both set it.</summary>
/// <param name="Name">Of its field, and after "limit-" of its option.</param>
internal sealed record LimitAmount(
    string Name, LimitedFigure Figure, Func<RiskLimits, double?> Get, Func<RiskLimits, double?, RiskLimits> Set)
{
    public static IReadOnlyList<LimitAmount> All { get; } =
    [
        new(
            "forecast-var",
            LimitedFigure.ForecastValueAtRisk,
            limits => limits.ForecastValueAtRisk,
            (limits, amount) => limits with { ForecastValueAtRisk = amount }),
        new(
            "forecast-es",
            LimitedFigure.ForecastExpectedShortfall,
            limits => limits.ForecastExpectedShortfall,
            (limits, amount) => limits with { ForecastExpectedShortfall = amount }),
        new(
            "var",
            LimitedFigure.ValueAtRisk,
            limits => limits.ValueAtRisk,
            (limits, amount) => limits with { ValueAtRisk = amount }),
        new(
            "es",
            LimitedFigure.ExpectedShortfall,
            limits => limits.ExpectedShortfall,
            (limits, amount) => limits with { ExpectedShortfall = amount }),
        new(
            "robust-var",
            LimitedFigure.RobustValueAtRisk,
            limits => limits.RobustValueAtRisk,
            (limits, amount) => limits with { RobustValueAtRisk = amount }),
        new(
            "robust-es",
            LimitedFigure.RobustExpectedShortfall,
            limits => limits.RobustExpectedShortfall,
            (limits, amount) => limits with { RobustExpectedShortfall = amount }),
        new(
            "stress-es",
            LimitedFigure.StressExpectedShortfall,
            limits => limits.StressExpectedShortfall,
            (limits, amount) => limits with { StressExpectedShortfall = amount }),
    ];
}
