using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;

namespace EvtCluster.Grains.Portfolios;

/// <summary>What a trade, a hedge or a scenario would do to a portfolio. Nothing is saved.</summary>
internal sealed class TradeQueries(
    AskedFits fits, Snapshots snapshots, ForecastQueries forecasts, Computing computing, WorkerPool workers)
{
    private readonly Answers<BookHedges> hedges = new(capacity: 32);

    /// <summary>Always on the present book. Sending the same edit as a write, with the revision, saves it.</summary>
    public async Task<WhatIfResult> WhatIfAsync(Question question, PortfolioEdit edit)
    {
        var fit = await fits.OfAsync(question with { AsOf = null });
        var portfolio = fit.Portfolio;
        var definition = DatedEdit.Of(edit.Apply(() => portfolio.Definition), before: null).Definition;
        PortfolioRules.Check(definition);
        var untraded = HeldBook.Of(portfolio.Definition).In(definition) with { Limits = portfolio.Definition.Limits };
        if (Names.IdOf(untraded) != Names.IdOf(portfolio.Definition))
        {
            throw new InputException("A what-if changes only `positions`, `lines` and `limits`. Leave the rest out.");
        }

        var level = (definition.Limits ?? new RiskLimits()).Level;
        var before = await forecasts.ForecastAsync(fit, question.Asker, own => own);
        var draft = Snapshot.Draft(definition, fit.Snapshot.Sources(), fit.Snapshot.Stamp.FittedAt);
        var tried = await workers.RunAsync(question.Asker, new FitTask(draft, level) { FiguresOnly = true });
        var after = tried.Forecast ?? throw new InputException(tried.Warnings[^1].Message);
        var traded = PortfolioState.Of(portfolio.Name, portfolio, definition, tried);
        return new WhatIfResult(
            portfolio.Revision,
            portfolio.Snapshot,
            new WhatIfSide(before.Value, portfolio.Headline, LimitChecks.Of(portfolio)),
            new WhatIfSide(
                after with { Warnings = [.. fit.Caveats, .. after.Warnings] },
                traded.Headline,
                LimitChecks.Of(traded)));
    }

    /// <param name="level">Null is that of the limits.</param>
    public async Task<Answer<BookHedges>> HedgesAsync(Question question, double? level = null)
    {
        var fit = await fits.OfAsync(question);
        var hedged = BookForecast.LevelOf(level ?? fit.Level);
        return fit.Answer(await hedges.GetAsync(fit.KeyOf(hedged.Value), question.Asker, async asker =>
        {
            var book = await snapshots.BookAsync(fit.Snapshot);
            return await computing.QueryAsync(asker, stop => new BookHedges(
                book.Day,
                book.Losses.Total.Period,
                book.Losses.Unit,
                hedged.Value,
                Forecast.Figures(book.Losses.Total, [hedged], stop)[0].ExpectedShortfall,
                Hedging.Of(book.Losses, hedged, stop),
                fit.Caveats));
        }));
    }

    /// <summary>The portfolio's present scenarios, on the book of the question's day.</summary>
    public async Task<Answer<ScenarioLosses>> ScenariosAsync(Question question)
    {
        var fit = await fits.OfAsync(question);
        var book = await snapshots.BookAsync(fit.Snapshot);
        var named = fit.Portfolio.Definition.Scenarios ?? [];
        var losses = await computing.QueryAsync(
            question.Asker,
            _ => named.Select(scenario => ScenarioLoss.Of(scenario.Key, scenario.Value, book)).ToArray());
        return fit.Answer(new ScenarioLosses(book.Day, book.Losses.Unit, losses, fit.Caveats));
    }
}

/// <param name="Revision">That of the portfolio which the edit was tried on.</param>
/// <param name="Snapshot">The fit before the edit, whose data both sides use.</param>
internal sealed record WhatIfResult(string Revision, SnapshotStamp Snapshot, WhatIfSide Before, WhatIfSide After);

/// <param name="Limits">A stress limit is not computed for a book that no run has swept.</param>
internal sealed record WhatIfSide(ForecastResult Forecast, Headline Headline, LimitUse[] Limits);

/// <summary>Each position's marginal ES and its least-squares hedge.</summary>
/// <param name="ExpectedShortfall">The forecast ES before any hedge; null if it is infinite.</param>
internal sealed record BookHedges(
    DateOnly? AsOf,
    RowPeriod Period,
    string? Unit,
    double Level,
    double? ExpectedShortfall,
    Hedge[] Hedges,
    Warning[] Warnings);
