using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Silos;

namespace EvtCluster.Grains.Portfolios;

/// <summary>What the positions of past days lost next, according to one later state of the data.</summary>
/// <param name="later">Names that state.</param>
internal sealed class DayOutcomes(Snapshots snapshots, SnapshotStamp later)
{
    /// <summary>Those of the reports whose next loss is now known, each with that loss.</summary>
    public async Task<DayReport[]> SettleAsync(IEnumerable<DayReport> reports)
    {
        List<DayReport> settled = [];
        foreach (var report in reports)
        {
            if (await PrepareAsync(report) is { } compute && await Computing.OnOwnThread(compute) is { } outcome)
            {
                settled.Add(report with { Outcome = outcome });
            }
        }

        return [.. settled];
    }

    /// <summary>The day's loss where the data now shows another than the one on record; otherwise null.</summary>
    public async Task<DayOutcome?> CorrectedAsync(DayReport report, Computing computing, Asker asker)
    {
        if (report.Outcome is not { } recorded || SourcesOf(report) is not { } sources)
        {
            return null;
        }

        var tables = await snapshots.TablesAsync(later with { Sources = sources.Data });
        if (tables.Fingerprint(report.Day, recorded.Date) == recorded.Fingerprint
            || await PrepareAsync(report) is not { } compute)
        {
            return null;
        }

        var present = await computing.QueryAsync(asker, _ => compute());
        return present?.Date == recorded.Date && present.Loss == recorded.Loss ? null : present;
    }

    private static DayOutcome? NextLoss(BookTables tables, Snapshot held, DateOnly day)
    {
        try
        {
            var losses = tables.BookOf(held, valuedOn: day).Losses.Total;
            var next = losses.Dates?.Count(date => date <= day) ?? losses.Count;
            return next == losses.Count
                ? null
                : new DayOutcome(losses.Dates![next], losses.Losses[next], tables.Fingerprint(day, losses.Dates[next]));
        }
        catch (InputException)
        {
            // The data no longer holds one of that day's assets.
            return null;
        }
    }

    /// <summary>Null where the portfolio has since left one of the datasets that it was on.</summary>
    private BookSources? SourcesOf(DayReport report) => new BookSources(report.Snapshot.Sources, [], []).On(later);

    private async Task<Func<DayOutcome?>?> PrepareAsync(DayReport report)
    {
        if (SourcesOf(report) is not { } sources)
        {
            return null;
        }

        var held = await snapshots.LoadAsync(report.Portfolio, report.Snapshot);
        var tables = await snapshots.TablesAsync(later with { Sources = sources.Data });
        return () => NextLoss(tables, held, report.Day);
    }
}
