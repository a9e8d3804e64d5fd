using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Sweeps;
using EvtCluster.Reports.Books;
using EvtCluster.Storage.Documents;
using EvtCluster.Tables;

namespace EvtCluster.Server.Views;

/// <summary>
/// Gathers one fit's figures and jobs for the report and the pages. Results of other fits are never mixed in.
/// </summary>
internal sealed class PortfolioViews(
    DocumentStore store, Snapshots snapshots, Computing computing, IGrainFactory grains) : IDisposable
{
    private const int JobsSearched = 200;

    private readonly RecentLoads<PortfolioView> fits = new(capacity: 16);

    /// <summary>The present fit, with the newest completed job of each kind that ran on it.</summary>
    public async Task<PortfolioView> OfPortfolioAsync(string name)
    {
        var portfolio = await grains.GetGrain<IPortfolioGrain>(name).GetAsync();
        return await GatherAsync(portfolio, portfolio.Snapshot, sweep: null);
    }

    public async Task<PortfolioView> OfSweepAsync(JobResult sweep) =>
        await GatherAsync(
            await grains.GetGrain<IPortfolioGrain>(sweep.Job.Portfolio).GetAsync(), sweep.Job.Snapshot, sweep);

    /// <returns>Null for the unconstrained adversary, whose worst case is no max-stable model.</returns>
    public async Task<JointModel?> WorstModelAsync(Job sweep, StressCell cell)
    {
        var finder = (cell.Level, cell.InheritedAdversary ?? cell.Adversary, cell.InheritedDelta ?? cell.Delta);
        var index = Array.FindIndex(
            SweepGrid.StressRequests(sweep.Grid!), request =>
                (request.Level, request.Adversary, request.Delta) == finder);
        return (await store.FindAsync(DocumentKinds.WorstModels, JobCell.NameOf(sweep.Id, index)))?.Value
            ?? (cell.Value is not null && cell.Value == cell.Nominal
                ? (await snapshots.LoadAsync(sweep.Portfolio, sweep.Snapshot)).Joint?.Model
                : null);
    }

    public void Dispose() => fits.Dispose();

    private static IEnumerable<Warning> WarningsOf(JobResult sweep, double level) =>
    [
        .. sweep.Job.State == JobState.Completed ? [] : new[]
        {
            new Warning("sweep-unfinished",
                $"The sweep is {OptionText.Name(sweep.Job.State)}, with {sweep.Job.Finished} of its "
                + $"{sweep.Job.Total} cells."),
        },
        .. sweep.StressCells.SelectMany(cell => cell.Warnings),
        .. sweep.RenyiCells.Where(cell => cell.Level == level).SelectMany(cell => cell.Warnings),
    ];

    private static PortfolioView Compute(
        string name, Snapshot snapshot, Book book, double level, CancellationToken cancellation)
    {
        var options = snapshot.RiskOptions();
        var risk = BookRisk.Of(
            book,
            options.Levels is { } levels ? options.At([.. levels.Append(level).Distinct().Order()]) : options,
            cancellation);
        List<Warning> warnings = [.. risk.Warnings, .. snapshot.JointWarnings()];
        var view = new PortfolioView
        {
            Title = snapshot.Definition.Title ?? name,
            Unit = snapshot.Stamp.Unit,
            Losses = book.Losses,
            Exposures = book.Exposures,
            Risk = risk,
            Level = level,
            Joint = snapshot.Joint,
            Provenance =
            [
                .. Provenance.Of(snapshot.Stamp),
                ("Tail options", Provenance.Options(risk.Options)),
                ("Joint model options", Provenance.Options(
                    snapshot.Joint is { } joint
                        ? joint.Options with { Block = joint.Block }
                        : snapshot.Definition.Joint)),
            ],
        };
        return view with
        {
            Conditional = options.Model == TailModel.GarchPot
                ? null
                : Attempt("figures at today's volatility", () => BookRisk.Today(book, risk, cancellation)),
            Contributions = Attempt(
                "contributions", () => Contributions.Of(book.Losses, risk, Level.Of(view.Headline.Level))) ?? [],
            Warnings = warnings,
        };

        T? Attempt<T>(string what, Func<T> compute)
            where T : class
        {
            try
            {
                return compute();
            }
            catch (InputException refusal)
            {
                warnings.Add(new Warning("left-out", $"There are no {what}. {refusal.Message}"));
                return null;
            }
        }
    }

    private async Task<PortfolioView> GatherAsync(Portfolio portfolio, SnapshotStamp stamp, JobResult? sweep)
    {
        var level = portfolio.Headline.Level;
        var fit = fits.GetAsync($"{portfolio.Name} {stamp.Id} {stamp.FittedAt.UtcTicks} {level}", async () =>
        {
            var snapshot = await snapshots.LoadAsync(portfolio.Name, stamp);
            var book = await snapshots.BookAsync(snapshot);
            return await computing.QueryAsync(cancellation =>
                Compute(portfolio.Name, snapshot, book, level, cancellation));
        });
        var jobs = (await store.ListAsync(
            DocumentKinds.Jobs, new() { Owners = [portfolio.Name], NewestFirst = true, Limit = JobsSearched }))
            .Select(stored => stored.Value).Where(job => job.Snapshot.Id == stamp.Id && job.State == JobState.Completed)
            .ToArray();
        sweep ??= await NewestAsync(JobKind.Sweep);
        var (calibration, backtest) =
            ((await NewestAsync(JobKind.Calibration))?.Calibration, (await NewestAsync(JobKind.Backtest))?.Backtest);
        var featured = PortfolioView.Feature(sweep?.StressCells ?? [], calibration);
        var view = await fit;
        return view with
        {
            StressCells = sweep?.StressCells ?? [],
            RenyiCells = sweep?.RenyiCells ?? [],
            Featured = featured,
            WorstModel = featured is null ? null : await WorstModelAsync(sweep!.Job, featured),
            Calibration = calibration,
            Backtest = backtest,
            Warnings = [.. view.Warnings, .. sweep is null
                ? []
                : WarningsOf(sweep, level)
                    .ExceptBy(view.Warnings.Select(known => known.Code), warning => warning.Code)],
            Provenance =
            [
                .. view.Provenance,
                .. sweep is null ? [] : Provenance.Of(sweep.Job).Prepend(("Sweep", sweep.Job.Id)),
                .. calibration is null
                    ? []
                    : new[] { ("Calibration options", Provenance.Options(calibration.Options)) },
                .. backtest is null ? [] : new[] { ("Backtest options", Provenance.Options(backtest.Options)) },
            ],
        };

        async Task<JobResult?> NewestAsync(JobKind kind) =>
            jobs.FirstOrDefault(job => job.Kind == kind) is { } found
                ? await grains.GetGrain<ICoordinatorGrain>(found.Id)
                .GetResultAsync()
                : null;
    }
}
