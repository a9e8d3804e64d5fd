using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The forecasts that were issued, each against the next loss of the positions that were then held.</summary>
/// <param name="Days">Oldest first.</param>
/// <param name="LastYear">The last 250 days that have a loss, as they were recorded; null before the first.</param>
/// <param name="CorrectedLastYear">The same with the corrected losses; null where there are none.</param>
internal sealed record PortfolioRecord(
    double Level, string? Unit, RecordedDay[] Days, BaselYear? LastYear, BaselYear? CorrectedLastYear)
{
    /// <summary>Why the latest losses or corrections may be missing.</summary>
    public Warning[] Warnings { get; init; } = [];

    /// <param name="corrected">For each report, the loss that the data now shows, if that is another.</param>
    public static PortfolioRecord Of(
        Level level, string? unit, IEnumerable<DayReport> reports, IEnumerable<DayOutcome?> corrected)
    {
        RecordedDay[] days =
            [.. reports.Zip(corrected, (report, now) => RecordedDay.Of(report, now, level.Value))
                .OfType<RecordedDay>()];
        var settled = Array.FindAll(days, day => day.Loss is not null);
        var isCorrected = settled.Any(day => day.Corrected is not null);
        return new PortfolioRecord(
            level.Value,
            unit,
            days,
            settled.Length == 0 ? null : Year(day => day.Loss!.Value),
            isCorrected ? Year(day => day.Corrected?.Loss ?? day.Loss!.Value) : null);

        BaselYear Year(Converter<RecordedDay, double> loss) => BaselYear.Of(
            Array.ConvertAll(settled, loss),
            Array.ConvertAll(settled, day => day.ValueAtRisk ?? double.PositiveInfinity),
            level);
    }
}

/// <summary>One day's last forecast, and what followed. A VaR or ES is null where it was infinite.</summary>
/// <param name="AsOf">The last market day that the forecast knew.</param>
/// <param name="Fit">The id of the snapshot that it came from.</param>
/// <param name="Date">The day on which the next period ended; null until its data has come.</param>
/// <param name="Loss">As the data first showed it.</param>
/// <param name="Replaced">The day's earlier forecasts, from before a trade or a correction, oldest first.</param>
internal sealed record RecordedDay(
    DateOnly AsOf,
    DateTimeOffset IssuedAt,
    string Fit,
    string? Unit,
    double? ValueAtRisk,
    double? ExpectedShortfall,
    DateOnly? Date,
    double? Loss,
    CorrectedLoss? Corrected,
    ReplacedForecast[] Replaced)
{
    /// <summary>Whether the loss was above the VaR; null until there is one.</summary>
    public bool? Breach => Loss is null ? null : Loss > ValueAtRisk;

    /// <summary>Null where the day's last forecast lacks the level.</summary>
    public static RecordedDay? Of(DayReport report, DayOutcome? corrected, double level)
    {
        var last = report.Issues[^1];
        if (Array.Find(last.Rows, row => row.Level == level) is not { } issued)
        {
            return null;
        }

        var replaced = from issue in report.Issues[..^1]
                       from row in issue.Rows
                       where row.Level == level
                       select new ReplacedForecast(issue.At, issue.Fit, row.ValueAtRisk, row.ExpectedShortfall);
        return new RecordedDay(
            report.Day,
            last.At,
            last.Fit,
            report.Snapshot.Unit,
            issued.ValueAtRisk,
            issued.ExpectedShortfall,
            report.Outcome?.Date,
            report.Outcome?.Loss,
            corrected is null ? null : new(corrected.Date, corrected.Loss, corrected.Loss > issued.ValueAtRisk),
            [.. replaced]);
    }
}

/// <summary>The same positions' next loss on the data as it is now, against the same VaR.</summary>
internal sealed record CorrectedLoss(DateOnly Date, double Loss, bool Breach);

internal sealed record ReplacedForecast(
    DateTimeOffset IssuedAt, string Fit, double? ValueAtRisk, double? ExpectedShortfall);
