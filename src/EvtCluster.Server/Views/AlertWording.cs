using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;

namespace EvtCluster.Server.Views;

/// <summary>Alerts as people read them.</summary>
internal sealed class AlertWording : IAlertWording
{
    public string OfLimit(LimitUse use, string? unit)
    {
        var figure = $"The {LimitWords.NameOf(use)}{OfBlock(use)}";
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
