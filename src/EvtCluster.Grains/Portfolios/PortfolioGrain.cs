using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Silos;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace EvtCluster.Grains.Portfolios;

[GrainType("portfolio"), OnFrontend, Reentrant]
internal sealed class PortfolioGrain(
    DocumentStore store,
    Snapshots snapshots,
    JobLauncher jobs,
    Computing computing,
    ClusterSettings settings,
    ILogger<PortfolioGrain> log)
    : Grain, IPortfolioGrain, IPortfolioControl, IDisposable
{
    private readonly OneAtATime changing = new();
    private readonly Answers<PortfolioRisk> answers = new(capacity: 64);
    private OwnDocument<Portfolio> document = null!;
    private string? datasetBeingFitted;

    private string Name => this.GetPrimaryKeyString();

    private Portfolio Portfolio => document.Value ?? throw Names.NotFound("portfolio", Name);

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        document = new OwnDocument<Portfolio>(store, DocumentKinds.Portfolios, Name);
        await document.LoadAsync();
        // News of a version is lost if a silo dies just after storing it.
        await FollowDataAsync();
    }

    public Task<Portfolio> PutAsync(PortfolioDefinition definition, string by) => changing.RunAsync(async () =>
    {
        Names.Checked("portfolio", Name);
        PortfolioRules.Check(definition);
        var before = document.Value?.Definition.Dataset;
        datasetBeingFitted = definition.Dataset;
        try
        {
            var dataset = await GrainFactory.GetGrain<IDatasetControl>(definition.Dataset).AttachAsync(Name);
            await FitAsync(definition, dataset.Newest, by);
            return await GetAsync();
        }
        finally
        {
            datasetBeingFitted = null;
            foreach (var left in new[] { before, definition.Dataset }.OfType<string>().Where(
                name => name != document.Value?.Definition.Dataset))
            {
                await GrainFactory.GetGrain<IDatasetControl>(left).DetachAsync(Name);
            }
        }
    });

    public Task<Portfolio> GetAsync() => Task.FromResult(PortfolioAlerts.Added(Portfolio, settings.Clock.GetUtcNow()));

    public Task<Portfolio> RefitAsync() => changing.RunAsync(async () =>
    {
        var definition = Portfolio.Definition;
        var newest = (await GrainFactory.GetGrain<IDatasetGrain>(definition.Dataset).GetAsync()).Newest;
        try
        {
            // A burst of appends queues a refit for each, and the first already takes the newest.
            var isCurrent = Portfolio is { RefitFailure: null, Snapshot: var fit }
                && (fit.Data.Number, fit.Version) == (newest.Number, ProductVersion.Text);
            await (isCurrent ? Task.CompletedTask : FitAsync(definition, newest, by: null));
            return await GetAsync();
        }
        catch (InputException refusal)
        {
            var failure =
                $"Version {newest.Number} of the dataset '{definition.Dataset}' could not be fitted. {refusal.Message}";
            await document.UpdateAsync(
                (stored, _) =>
                    stored is null || stored.RefitFailure == failure ? stored : stored with { RefitFailure = failure });
            throw new InputException(failure);
        }
    });

    public Task FollowDataAsync()
    {
        if (settings.ResumesStoredWork && document.Value is not null)
        {
            log.InBackground($"Refitting portfolio {Name}", FollowAsync());
        }

        return Task.CompletedTask;

        async Task FollowAsync()
        {
            var newest = (await GrainFactory.GetGrain<IDatasetGrain>(Portfolio.Definition.Dataset).GetAsync()).Newest;
            try
            {
                await (newest.Number == Portfolio.Snapshot.Data.Number ? Task.CompletedTask : RefitAsync());
            }
            catch (InputException)
            {
                // The portfolio now carries the reason, as an alert.
            }
        }
    }

    public Task<PortfolioRisk> GetRiskAsync(RiskOptions? options) =>
        AnswerAsync(Names.IdOf(options), own => options ?? own);

    public Task<PortfolioRisk> AskRiskAsync(Dictionary<string, string> flags, Dictionary<string, double>? positions) =>
        positions is null
            ? AnswerAsync(string.Join(
                '\n', flags.Select(flag => $"{flag.Key.Length} {flag.Value.Length} {flag.Key}{flag.Value}")), own =>
                RiskOptions.Parse(flags, own))
            : WhatIfAsync(positions, own => RiskOptions.Parse(flags, own));

    public Task<PortfolioRisk> WhatIfAsync(Dictionary<string, double> positions, RiskOptions? options) =>
        WhatIfAsync(positions, own => options ?? own);

    public async Task<JointFit> GetJointFitAsync() => (await SnapshotAsync()).RequireJoint();

    public async Task<PortfolioProbability> GetProbabilityAsync(JointQuery query)
    {
        var snapshot = await SnapshotAsync();
        var model = snapshot.RequireJoint().Model;
        return new()
        {
            Snapshot = snapshot.Stamp,
            Result = await computing.QueryAsync(cancellation => JointProbability.Of(model, query, cancellation)),
        };
    }

    public Task<Job> StartSweepAsync(SweepRequest request, JobOrigin origin) =>
        jobs.StartAsync(Portfolio, JobKind.Sweep, request, null, origin);

    public Task<Job> StartBacktestAsync(Dictionary<string, string> options, JobOrigin origin) =>
        jobs.StartAsync(Portfolio, JobKind.Backtest, null, options, origin);

    public Task<Job> StartCalibrationAsync(Dictionary<string, string> options, JobOrigin origin) =>
        jobs.StartAsync(Portfolio, JobKind.Calibration, null, options, origin);

    public Task CheckAsync(ScheduleDefinition schedule) => jobs.CheckAsync(Portfolio, schedule);

    public Task<bool> UsesAsync(string dataset) =>
        Task.FromResult(dataset == datasetBeingFitted || dataset == document.Value?.Definition.Dataset);

    public async Task<PortfolioRun> EndRunAsync(PortfolioRun run)
    {
        if (await store.FindAsync(DocumentKinds.Runs, run.Id) is { } known)
        {
            return known.Value;
        }

        var limits = Portfolio.Definition.Limits ?? new RiskLimits();
        var risk = run.Snapshot is null
            ? null
            : await RiskAsync(await snapshots.LoadAsync(Name, run.Snapshot), own => own.At(limits.Level));
        var results = await Task.WhenAll(new[] { run.Sweep, run.Backtest, run.Calibration }.OfType<string>()
            .Select(job => GrainFactory.GetGrain<ICoordinatorGrain>(job).GetResultAsync()));
        await document.UpdateAsync((stored, changes) =>
        {
            run = RunReview.Of(
                run, risk?.Risk.Headline(), results, stored?.LastRun, limits, settings.Clock.GetUtcNow());
            changes.Add(DocumentKinds.Runs, run.Id, run);
            return stored is null
                ? null
                : stored with { LastRun = stored.LastRun?.StartedAt > run.StartedAt ? stored.LastRun : run };
        });
        return run;
    }

    // The portfolio's own document goes last, so that a deletion that was cut short can be repeated.
    public Task DeleteAsync(string by) => changing.RunAsync(async () =>
    {
        var dataset = Portfolio.Definition.Dataset;
        var own = new Selection { Owners = [Name] };
        foreach (var schedule in await store.ListAsync(DocumentKinds.Schedules, own))
        {
            await GrainFactory.GetGrain<IScheduleGrain>(schedule.Name).DeleteAsync(by);
        }

        foreach (var job in await store.ListAsync(DocumentKinds.Jobs, own))
        {
            await GrainFactory.GetGrain<IJobControl>(job.Name).EraseAsync();
        }

        await document.UpdateAsync((_, changes) =>
        {
            changes.RemoveOwned(DocumentKinds.Snapshots, Name).RemoveOwned(DocumentKinds.Runs, Name).Record(
                settings.Clock, by, "portfolio.delete", Name);
            return null;
        });
        await GrainFactory.GetGrain<IDatasetControl>(dataset).DetachAsync(Name);
    });

    public void Dispose()
    {
        document.Dispose();
        changing.Dispose();
    }

    private Task<Snapshot> SnapshotAsync() => snapshots.LoadAsync(Name, Portfolio.Snapshot);

    /// <param name="by">Null for a refit, which is nobody's change.</param>
    private async Task FitAsync(PortfolioDefinition definition, DatasetVersion data, string? by)
    {
        var snapshot = await snapshots.FitAsync(Name, definition, data);
        var book = await snapshots.BookAsync(snapshot);
        var options = snapshot.RiskOptions().At((definition.Limits ?? new RiskLimits()).Level);
        var risk = await computing.FitAsync(() => BookRisk.Of(book, options, CancellationToken.None));
        await document.UpdateAsync((stored, changes) =>
        {
            if (stored is { RefitFailure: null } && stored.Snapshot.Id == snapshot.Stamp.Id
                && Names.IdOf(stored.Definition) == Names.IdOf(definition))
            {
                return stored;
            }

            changes.Add(DocumentKinds.Snapshots, Snapshot.NameOf(Name, snapshot.Stamp.Id), snapshot, owner: Name);
            if (by is not null)
            {
                var detail = $"{book.Losses.Names.Count} position(s) on {definition.Dataset}; fit {snapshot.Stamp.Id}";
                changes.Record(
                    settings.Clock, by, stored is null ? "portfolio.create" : "portfolio.change", Name, detail);
            }

            return new Portfolio
            {
                Name = Name,
                Definition = definition,
                Snapshot = snapshot.Stamp,
                Headline = risk.Headline(),
                Warnings = [.. risk.Warnings.Concat(snapshot.JointWarnings()).Distinct()],
                LastRun = stored?.LastRun,
            };
        });
    }

    private Task<PortfolioRisk> AnswerAsync(string question, Func<RiskOptions, RiskOptions> options) =>
        answers.GetAsync(Portfolio.Snapshot.Id + question, async () => await RiskAsync(await SnapshotAsync(), options));

    private async Task<PortfolioRisk> WhatIfAsync(
        Dictionary<string, double> positions, Func<RiskOptions, RiskOptions> options)
    {
        PortfolioRules.CheckPositions(positions);
        return await RiskAsync(await SnapshotAsync(), options, positions);
    }

    private async Task<PortfolioRisk> RiskAsync(
        Snapshot snapshot, Func<RiskOptions, RiskOptions> choose, Dictionary<string, double>? positions = null)
    {
        var options = choose(snapshot.RiskOptions());
        var book = await (positions is null
            ? snapshots.BookAsync(snapshot)
            : snapshots.BookAsync(snapshot.Stamp, positions, null));
        return new()
        {
            Snapshot = snapshot.Stamp,
            Risk = await computing.QueryAsync(cancellation => BookRisk.Of(book, options, cancellation)),
        };
    }
}
