using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Silos;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Portfolios;

/// <summary>What a portfolio held, what it forecast, and why that changed.</summary>
internal sealed class HistoryQueries(AskedFits fits, DocumentStore store, Snapshots snapshots, Computing computing)
{
    private readonly Answers<PortfolioRecord> records = new(capacity: 32);
    private readonly Answers<Explanation> explanations = new(capacity: 32);

    public async Task<Answer<HeldPositions>> PositionsAsync(Question question)
    {
        var fit = await fits.OfAsync(question);
        return fit.Answer(HeldPositions.Of(fit, await snapshots.BookAsync(fit.Snapshot)));
    }

    /// <summary>The whole record, or that up to the question's day.</summary>
    /// <param name="level">Null is 0.99.</param>
    public async Task<PortfolioRecord> RecordAsync(Question question, double? level = null)
    {
        var judged = Level.Of(level ?? BookForecast.BaselLevel);
        var present = await fits.OfAsync(question with { AsOf = null });
        var key = present.KeyOf(present.Portfolio.Revision, judged.Value, question.AsOf, question.Rights?.Portfolios);
        return await records.GetAsync(key, question.Asker, async asker =>
        {
            var reports = await store.ScanAsync(DocumentKinds.DayReports, new() { Owners = [question.Portfolio] })
                .Select(stored => stored.Value.AsSeenBy(question.Rights))
                .OfType<DayReport>()
                .Where(report => !(report.Day > question.AsOf))
                .ToListAsync(asker.Cancellation);
            var outcomes = new DayOutcomes(snapshots, present.Snapshot.Stamp);
            List<DayOutcome?> corrected = [];
            foreach (var report in reports)
            {
                asker.Cancellation.ThrowIfCancellationRequested();
                corrected.Add(await outcomes.CorrectedAsync(report, computing, asker));
            }

            var record = PortfolioRecord.Of(judged, present.Snapshot.Stamp.Unit, reports, corrected) with
            {
                Warnings = present.Caveats,
            };
            return record.Days.Length > 0 || level is null || reports.Count == 0 ? record : throw new InputException(
                "No forecast was issued at that `level`. Give 0.975, 0.99, 0.999 or the level of the limits.");
        });
    }

    /// <param name="from">Null is the market day before <paramref name="to"/>.</param>
    /// <param name="to">Null is the question's day.</param>
    /// <param name="level">Null is that of the limits.</param>
    public async Task<Explanation> ExplainAsync(
        Question question, DateOnly? from = null, DateOnly? to = null, double? level = null)
    {
        var later = await fits.OfAsync(question with { AsOf = to ?? question.AsOf });
        var after = await snapshots.BookAsync(later.Snapshot);
        if (after.Losses.Total.Dates is not [.., var dayBefore, _] || from > (to ?? question.AsOf))
        {
            throw new InputException("An explanation needs dated data, and a `from` that is no later than `to`.");
        }

        var earlier = await fits.OfAsync(question with { AsOf = from ?? dayBefore });
        var explained = BookForecast.LevelOf(level ?? later.Level);
        return await explanations.GetAsync(
            later.KeyOf(earlier.KeyOf(), explained.Value),
            question.Asker,
            asker => ExplainAsync(earlier, later, explained, asker));
    }

    private async Task<Explanation> ExplainAsync(AskedFit earlier, AskedFit later, Level level, Asker asker)
    {
        var (before, after) = (await snapshots.BookAsync(earlier.Snapshot), await snapshots.BookAsync(later.Snapshot));
        if (before is not { Day: { } day }
            || (before.Losses.Unit ?? after.Losses.Unit) != (after.Losses.Unit ?? before.Losses.Unit))
        {
            throw new InputException(
                $"The book was in {before.Losses.Unit} and is now in {after.Losses.Unit}. "
                + "Choose two days with one unit.");
        }

        var traded = await OnOldMarketAsync(later.Snapshot, earlier.Snapshot, day);
        var change = await computing.QueryAsync(
            asker, stop => ForecastChange.Explain(before.Losses, traded.Losses, after.Losses, level, stop));
        return new Explanation(
            level.Value,
            after.Losses.Unit,
            after.Losses.Total.Period,
            new ExplainedDay(day, change.Before, earlier.Basis, earlier.Snapshot.Stamp),
            new ExplainedDay(after.Day!.Value, change.After, later.Basis, later.Snapshot.Stamp),
            change.Change,
            change.Parts,
            change.Lines,
            [.. earlier.Caveats.Union(later.Caveats)]);
    }

    /// <summary>The new book on the old day's own data, so that a correction since counts as the market's.</summary>
    private async Task<PortfolioBook> OnOldMarketAsync(Snapshot book, Snapshot market, DateOnly day)
    {
        try
        {
            return await ((book.Sources().On(market.Stamp), book.Parts, market.Parts) switch
            {
                ({ } oldVersions, _, _) => OnAsync(book.Definition, oldVersions),
                // It has moved to another dataset, which is no trade.
                (null, [], []) => OnAsync(book.Definition.OnDataOf(market.Definition), market.Sources()),
                _ => OnAsync(book.Definition, book.Sources()),
            });
        }
        catch (InputException)
        {
            // It holds an asset that the old data lacks.
            return await OnAsync(book.Definition, book.Sources());
        }

        Task<PortfolioBook> OnAsync(PortfolioDefinition definition, BookSources sources) =>
            snapshots.BookAsync(Snapshot.Draft(definition, sources, book.Stamp.FittedAt, day));
    }
}
