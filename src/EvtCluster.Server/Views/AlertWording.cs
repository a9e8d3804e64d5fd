using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;

namespace EvtCluster.Server.Views;

/// <summary>Alerts, limits and horizons as people read them.</summary>
internal sealed class AlertWording : IAlertWording
{
    public static string NameOf(LimitedFigure figure) => figure switch
    {
        LimitedFigure.ValueAtRisk => "VaR",
        LimitedFigure.ExpectedShortfall => "ES",
        LimitedFigure.RobustValueAtRisk => "worst-case VaR",
        LimitedFigure.RobustExpectedShortfall => "worst-case ES",
        LimitedFigure.StressExpectedShortfall => "stress ES",
        LimitedFigure.ForecastValueAtRisk => "forecast VaR",
        LimitedFigure.ForecastExpectedShortfall => "forecast ES",
        _ => throw new UnreachableException(),
    };

    /// <summary>What a limit that is not computed is waiting for.</summary>
    public static string WhyNotComputed(LimitedFigure figure) => figure switch
    {
        LimitedFigure.StressExpectedShortfall => "No scheduled run has swept the present book at this level.",
        LimitedFigure.RobustValueAtRisk or LimitedFigure.RobustExpectedShortfall =>
            "The portfolio's model has no ball, and so no worst case.",
        _ => "The book has no such figure. Its warnings say why.",
    };

    public string OfLimit(LimitUse use, string? unit)
    {
        var figure = $"The {Figures.Percent(use.Level)} {NameOf(use.Figure)}{OfBlock(use)}";
        var (value, limit) = (Figures.Amount(use.Value, "infinite"), Figures.Amount(use.Limit));

        // Scripts read the sentence of a long-run breach, which has no unit.
        var inUnit = unit is null || use.Horizon?.Kind != HorizonKind.NextPeriod ? "" : $" {unit}";
        return use.State == LimitState.Warning
            ? $"{figure} is {value}{inUnit}, which is {Figures.Percent(use.Use, 0)} of its limit of {limit}."
            : $"{figure} is {value}, against a limit of {limit}{inUnit}.";
    }

    public string OfStaleData(DataAge age) =>
        $"The data is {Figures.Plain(age.Days)} days old, and {age.AllowedDays} are allowed. Append the missing rows.";

    public string OfFailure(FailedWork failure) => OptionMentions.AsParameters(failure.Kind switch
    {
        FailureKind.Refit => failure.Reason!,
        FailureKind.RunStopped => $"The run could not do all its work: {failure.Reason}",
        FailureKind.JobFailed => $"{JobOf(failure)} failed: {failure.Reason}",
        FailureKind.JobCancelled => $"{JobOf(failure)} was cancelled.",
        _ => throw new UnreachableException(),
    });

    private static string JobOf(FailedWork failure) =>
        $"The run's {OptionText.Name(failure.JobKind.GetValueOrDefault())} {failure.Job}";

    private static string OfBlock(LimitUse use) => use.Horizon?.Block switch
    {
        null => "",
        { RowCount: { } rows } => $" of the worst loss in {(use.Horizon.IsNextBlock ? "the next " : "")}{rows} rows",
        var block => $" of the worst loss in {(use.Horizon.IsNextBlock ? "the next" : "a")} {block}",
    };
}
