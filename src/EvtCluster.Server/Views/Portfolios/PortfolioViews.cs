using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;

namespace EvtCluster.Server.Views;

/// <summary>
/// Gathers one fit's figures and jobs for the report, the pages and the workbook. Results of other fits are never
/// mixed in, and the work stops when its asker leaves.
/// </summary>
internal sealed class PortfolioViews(
    AskedFits fits,
    Snapshots snapshots,
    ForecastQueries forecasts,
    RiskQueries risks,
    JobResults results,
    Computing computing,
    IGrainFactory grains)
{
    private readonly OwnJobs jobs = new(results, grains);
    private readonly Answers<OwnModelView> ownModels = new(capacity: 16);

    public async Task<PortfolioView> OfAsync(Question question, ViewOptions options)
    {
        if (options.Sweeps is { } ids)
        {
            return await OfSweepsAsync(question, await jobs.SweepsAsync(question.Portfolio, ids), options);
        }

        var fit = await fits.OfAsync(question with { AsOf = options.AsOf });
        return await GatherAsync(fit, question.Asker, options, sweeps: null);
    }

    /// <summary>The fit that the sweep ran on, whatever has happened to the portfolio since.</summary>
    public Task<PortfolioView> OfSweepAsync(JobResult sweep, Question question) =>
        OfSweepsAsync(question, [sweep], new ViewOptions());

    private static OwnModelView OwnModel(AskedFit fit, PortfolioBook book, CancellationToken cancellation)
    {
        var options = fit.Snapshot.RiskOptions();
        var withLevel = options.ReturnPeriods is null
            ? options.At([.. (options.Levels ?? BookRisk.Default.Levels!).Union([fit.Level]).Order()])
            : options;
        var risk = BookRisk.Of(book with { Warnings = [] }, withLevel, cancellation);
        var own = new OwnModelView { Risk = risk, Level = fit.Level, Horizon = risk.Headline().Horizon! };
        try
        {
            return own with { Contributions = Contributions.Of(book.Losses, risk, Level.Of(own.Headline.Level)) };
        }
        catch (InputException refusal)
        {
            var warning = new Warning("left-out", $"There are no contributions. {refusal.Message}");
            return own with { Risk = risk with { Warnings = [.. risk.Warnings, warning] } };
        }
    }

    private static IEnumerable<Warning> WarningsOf(Snapshot snapshot, bool nextBlock, JobResult? sweep)
    {
        if (sweep is { Job: { State: not JobState.Completed } job })
        {
            yield return new Warning(
                "sweep-unfinished",
                $"The sweep is {OptionText.Name(job.State)}, with {job.Finished} of its {job.Total} cells.");
        }

        var wasTried = snapshot.HasTried(nextBlock);
        var ofCells = (sweep?.StressCells ?? []).SelectMany(cell => cell.Warnings).DistinctBy(warning => warning.Code);
        foreach (var warning in ofCells.Concat(wasTried ? snapshot.JointWarnings(nextBlock) : []))
        {
            yield return warning;
        }
    }

    private async Task<PortfolioView> OfSweepsAsync(Question question, JobResult[] sweeps, ViewOptions options)
    {
        if (options.AsOf is not null)
        {
            throw new InputException("A sweep has its own day. Give `sweeps` or `as-of`, not both.");
        }

        var portfolio = await grains.GetGrain<IPortfolioControl>(question.Portfolio).GetStateAsync();
        var fit = await fits.OfAsync(portfolio, sweeps[0].Job.Snapshot);
        question.Rights?.RequireRight(fit.Snapshot.Stamp.Members.All(question.Rights.Covers));
        return await GatherAsync(fit, question.Asker, options, sweeps);
    }

    private async Task<PortfolioView> GatherAsync(AskedFit fit, Asker asker, ViewOptions options, JobResult[]? sweeps)
    {
        var (snapshot, book) = (fit.Snapshot, await snapshots.BookAsync(fit.Snapshot));
        var (forecast, noForecast) = await ForecastAsync(fit, book, asker, options);
        var own = await ownModels.GetAsync(
            fit.KeyOf(fit.Level), asker, shared => computing.QueryAsync(shared, stop => OwnModel(fit, book, stop)));
        var (next, longRun) = (await jobs.OfModelAsync(fit, true, sweeps), await jobs.OfModelAsync(fit, false, sweeps));
        var backtest = await jobs.BacktestAsync(fit);
        JobResult?[] used =
        [
            next.Sweep, next.Calibration, next.Backtest, longRun.Sweep, longRun.Calibration, longRun.Backtest, backtest,
        ];
        return new PortfolioView
        {
            Title = fit.Portfolio.Definition.Title ?? fit.Portfolio.Name,
            Unit = snapshot.Stamp.Unit,
            Losses = book.Losses,
            Exposures = book.Exposures,
            Positions = [.. book.Parts.SelectMany(part => part.Valued.Positions)],
            Forecast = forecast,
            Limits = snapshot.Stamp.Id == fit.Portfolio.Snapshot.Id ? LimitChecks.Of(fit.Portfolio) : [],
            Own = own with
            {
                RenyiCells = longRun.Sweep?.RenyiCells ?? [],
                Advice = (longRun.Calibration ?? next.Calibration)?.Calibration?.Renyi,
                Backtest = backtest?.Backtest,
            },
            NextBlock = await StressAsync(snapshot, nextBlock: true, next, asker),
            LongRun = await StressAsync(snapshot, nextBlock: false, longRun, asker),
            Warnings = [.. fit.Caveats, .. book.Warnings, .. noForecast],
            StressWarnings = [.. WarningsOf(snapshot, true, next.Sweep), .. WarningsOf(snapshot, false, longRun.Sweep)],
            Provenance =
            [
                .. Provenance.Of(snapshot, forecast?.Options, own.Risk.Options),
                .. used.OfType<JobResult>().Select(result => Provenance.Of(result.Job)),
            ],
        };
    }

    /// <summary>A book without a forecast still has its other figures, but a mistaken option is refused.</summary>
    private async Task<(ForecastResult?, Warning[])> ForecastAsync(
        AskedFit fit, PortfolioBook book, Asker asker, ViewOptions options)
    {
        if (options.Forecast(new ForecastOptions()).By is { } tag)
        {
            book.Losses.By(tag);
        }

        try
        {
            return ((await forecasts.ForecastAsync(fit, asker, options.Forecast, withDays: true)).Value, []);
        }
        catch (InputException refusal)
        {
            return (null, [new Warning("no-forecast", $"There is no forecast. {refusal.Message}")]);
        }
    }

    private async Task<StressView> StressAsync(Snapshot snapshot, bool nextBlock, ModelJobs found, Asker asker)
    {
        // A fit of release 0.1.0 has no model of the next block until a sweep asks for one.
        var fitted = found.Sweep is null ? snapshot : await risks.WithJointAsync(snapshot, nextBlock, asker);
        var stress = new StressView
        {
            Joint = fitted.JointOf(nextBlock),
            Cells = found.Sweep?.StressCells ?? [],
            Calibration = found.Calibration?.Calibration,
            Backtest = found.Backtest?.JointBacktest,
            Unit = snapshot.Stamp.Unit,
        };
        return stress.Feature() is { } cell
            ? stress with { Featured = cell, WorstModel = await results.WorstModelAsync(found.Sweep!.Job, cell) }
            : stress;
    }
}
