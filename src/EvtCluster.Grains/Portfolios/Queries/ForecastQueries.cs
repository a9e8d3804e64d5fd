using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Portfolios;

/// <summary>A portfolio's forecast: alone, split among a roll-up's children, or beside another's.</summary>
internal sealed class ForecastQueries(
    AskedFits fits, DocumentStore store, Snapshots snapshots, Computing computing, WorkerPool workers)
{
    private readonly Answers<Answer<ForecastResult>> forecasts = new(capacity: 256);
    private readonly Answers<ForecastWalk> walks = new(capacity: 32);

    /// <param name="choose">Given the options that the portfolio issues its forecasts with, gives those to use.</param>
    /// <param name="withDays">Whether the backtest is to have its day-by-day forecasts, which are not stored.</param>
    public async Task<Answer<ForecastResult>> ForecastAsync(
        Question question, Func<ForecastOptions, ForecastOptions> choose, bool withDays = false) =>
        await ForecastAsync(await fits.WithoutModelsAsync(question), question.Asker, choose, withDays);

    /// <inheritdoc cref="ForecastAsync(Question, Func{ForecastOptions, ForecastOptions}, bool)"/>
    public Task<Answer<ForecastResult>> ForecastAsync(
        AskedFit fit, Asker asker, Func<ForecastOptions, ForecastOptions> choose, bool withDays = false)
    {
        var options = choose(BookForecast.OptionsOf(fit.Snapshot, fit.Level));
        options.Check();
        return forecasts.GetAsync(fit.KeyOf(options, withDays), asker, async shared =>
        {
            var forecast = await IssuedAsync(fit, options) ?? await ComputeAsync(fit.Snapshot, options, shared);
            var walk = withDays ? await WalkAsync(fit.Snapshot, options.Seed, shared) : null;
            return fit.Answer(forecast with
            {
                Backtest = walk is null ? forecast.Backtest : walk.Record,
                Warnings = [.. fit.Caveats, .. forecast.Warnings],
            });
        });
    }

    /// <param name="level">Null is that of the limits.</param>
    public async Task<Answer<RollUpShares>> ChildrenAsync(Question question, double? level = null)
    {
        var fit = await fits.OfAsync(question);
        if (fit.Snapshot.Parts.Length == 0)
        {
            throw new InputException($"'{question.Portfolio}' has no children. Ask this of a roll-up.");
        }

        return fit.Answer(RollUpShares.Of((await AtAsync(fit, question.Asker, level ?? fit.Level)).Value));
    }

    /// <param name="level">Null is that of the first portfolio's limits.</param>
    public async Task<Comparison> CompareAsync(Question question, string other, double? level = null)
    {
        question.Rights?.RequirePortfolio(Names.Checked("portfolio", other));
        var (first, second) = (await fits.OfAsync(question), await fits.OfAsync(question with { Portfolio = other }));
        return Comparison.Of(await SideAsync(first), await SideAsync(second));

        async Task<ComparedBook> SideAsync(AskedFit fit)
        {
            var answer = await AtAsync(fit, question.Asker, level ?? first.Level);
            return new ComparedBook(fit.Portfolio.Name, answer.Snapshot, answer.Basis, answer.Value);
        }
    }

    private Task<Answer<ForecastResult>> AtAsync(AskedFit fit, Asker asker, double level) =>
        ForecastAsync(fit, asker, own => own with { Levels = [level] });

    /// <summary>
    /// The forecast as it was issued, if that answers the question. No later release can then change it.
    /// </summary>
    private async Task<ForecastResult?> IssuedAsync(AskedFit fit, ForecastOptions options)
    {
        if (fit.Day is not { } day || fit.Basis == FitBasis.Recomputed)
        {
            return null;
        }

        // Both are replaced together while the day is open, so the report is read on either side of its forecast.
        var name = DayReport.NameOf(fit.Portfolio.Name, day);
        var report = await store.FindAsync(DocumentKinds.DayReports, name);
        if (report?.Value.Snapshot.Id != fit.Snapshot.Stamp.Id
            || await store.FindAsync(DocumentKinds.Forecasts, name) is not { Value: var issued }
            || (await store.FindAsync(DocumentKinds.DayReports, name))?.Revision != report.Revision)
        {
            return null;
        }

        var rows = issued.Rows.ToDictionary(row => row.Level);
        var answers = issued.Options with { Levels = options.Levels } == options
            && options.Levels[0] == issued.Rows[0].Level
            && options.Levels.All(rows.ContainsKey);
        return answers
            ? issued with { Rows = [.. options.Levels.Select(level => rows[level])], Options = options }
            : null;
    }

    private async Task<ForecastResult> ComputeAsync(Snapshot snapshot, ForecastOptions options, Asker asker)
    {
        var (book, walk) = (await snapshots.BookAsync(snapshot), await WalkAsync(snapshot, options.Seed, asker));
        return await computing.QueryAsync(asker, stop => BookForecast.Of(book, options, walk, stop).WithoutDays());
    }

    private Task<ForecastWalk> WalkAsync(Snapshot snapshot, int seed, Asker asker) => walks.GetAsync(
        $"{snapshot.Stamp.Id} {seed}",
        asker,
        shared => workers.RunAsync(shared, new WalkTask(snapshot.WithoutModels(), seed)));
}
