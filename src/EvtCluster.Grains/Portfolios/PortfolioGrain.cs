using EvtCluster.Contracts;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;
using Orleans.Concurrency;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Puts a portfolio's changes in a line, while its queries go on reading the last finished fit.</summary>
[GrainType("portfolio"), OnFrontend, Reentrant]
internal sealed class PortfolioGrain(
    DocumentStore store,
    PortfolioFitter fitter,
    AlertReview alerts,
    PortfolioStatus status,
    RiskQueries queries,
    ForecastQueries forecasts,
    JobLauncher jobs,
    ClusterSettings settings)
    : Grain, IPortfolioGrain, IPortfolioControl, IDisposable
{
    private readonly OneAtATime changing = new();
    private PortfolioDocument document = null!;
    private PortfolioLinks links = null!;
    private PortfolioWriter writer = null!;
    private PortfolioRemoval removal = null!;

    private string Name => document.Name;

    private Question ByGateway => new(Name, Asker.Gateway);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        document = new PortfolioDocument(store, alerts, settings.Clock, this.GetPrimaryKeyString());
        links = new PortfolioLinks(store, GrainFactory, settings.Clock, document);
        writer = new PortfolioWriter(fitter, settings.Clock, document, links);
        removal = new PortfolioRemoval(store, GrainFactory, jobs, settings.Clock, document, links);
        return Task.CompletedTask;
    }

    public Task<Portfolio> PutAsync(PortfolioDefinition definition, string by) =>
        EditAsync(new ReplaceDefinition(definition), new WriteConditions(by));

    public Task<Portfolio> EditAsync(PortfolioEdit edit, WriteConditions conditions) => changing.RunAsync(async () =>
    {
        if (await document.FindAsync() is null)
        {
            await removal.FinishAsync();
        }

        await writer.EditAsync(edit, conditions);
        return await GetAsync();
    });

    public Task<Portfolio> RefitAsync() => changing.RunAsync(async () =>
    {
        await writer.RefitAsync();
        return await GetAsync();
    });

    public Task FollowDataAsync() => changing.RunAsync(writer.FollowAsync);

    public Task DeleteAsync(string by) => RemoveAsync(new WriteConditions(by));

    public Task RemoveAsync(WriteConditions conditions) => changing.RunAsync(() => removal.DeleteAsync(conditions));

    public Task FinishRemovalAsync() => changing.RunAsync(removal.FinishAsync);

    public async Task<Portfolio> GetAsync() => status.Of(await links.StandingAsync());

    public Task<PortfolioStanding> GetStandingAsync() => links.StandingAsync();

    public Task<PortfolioState> GetStateAsync() => document.GetAsync().AsTask();

    public Task<bool> UsesAsync(string dataset) => links.UsesAsync(dataset);

    public Task<bool> HoldsAsync(string member) => links.HoldsAsync(member);

    public async Task<PortfolioState> JoinAsync(string rollUp)
    {
        await document.JoinAsync(rollUp);
        return await document.GetAsync();
    }

    public Task LeaveAsync(string rollUp) => document.LeaveAsync(rollUp);

    public Task<Alert> AcknowledgeAsync(string alert, string? comment, WriteConditions conditions) =>
        document.AcknowledgeAsync(alert, comment, conditions);

    public Task ReviewAlertsAsync() => document.ReviewAlertsAsync();

    public async Task<PortfolioForecast> GetForecastAsync(ForecastOptions? options)
    {
        var answer = await forecasts.ForecastAsync(ByGateway, own => options ?? own);
        return new PortfolioForecast { Snapshot = answer.Snapshot, Forecast = answer.Value };
    }

    public async Task<PortfolioRisk> GetRiskAsync(RiskOptions? options) =>
        Shipped(await queries.RiskAsync(ByGateway, own => options ?? own));

    public async Task<PortfolioRisk> WhatIfAsync(Dictionary<string, double> positions, RiskOptions? options) =>
        Shipped(await queries.RiskOfAsync(ByGateway, positions, own => options ?? own));

    public async Task<JointFit> GetJointFitAsync() => (await queries.JointFitAsync(ByGateway)).Value;

    public async Task<PortfolioProbability> GetProbabilityAsync(JointQuery query)
    {
        var answer = await queries.ProbabilityAsync(ByGateway, query);
        return new PortfolioProbability { Snapshot = answer.Snapshot, Result = answer.Value };
    }

    public Task<Job> StartSweepAsync(SweepRequest request, JobOrigin origin) =>
        jobs.StartAsync(Name, JobRequest.Of(request), origin);

    public Task<Job> StartBacktestAsync(Dictionary<string, string> options, JobOrigin origin) =>
        jobs.StartAsync(Name, JobRequest.Of(JobKind.Backtest, options), origin);

    public Task<Job> StartCalibrationAsync(Dictionary<string, string> options, JobOrigin origin) =>
        jobs.StartAsync(Name, JobRequest.Of(JobKind.Calibration, options), origin);

    public async Task<PortfolioRun> EndRunAsync(PortfolioRun run)
    {
        if (await store.FindAsync(DocumentKinds.Runs, run.Id) is { } known)
        {
            return known.Value;
        }

        var book = run.Snapshot is null ? null : await fitter.WithFitAsync(await document.GetAsync(), run.Snapshot);
        var results = await Task.WhenAll(
            run.JobIds.Select(job => GrainFactory.GetGrain<ICoordinatorGrain>(job).GetResultAsync()));
        var ended = run;
        await document.UpdateAsync((stored, changes) =>
        {
            var portfolio = document.Require(stored);
            ended = new RunReview(alerts).Of(run, book, results, portfolio.LastRun, settings.Clock.GetUtcNow());
            changes.Add(DocumentKinds.Runs, run.Id, ended);
            return RunReview.Noted(portfolio, ended, results);
        });
        return ended;
    }

    public void Dispose()
    {
        document.Dispose();
        changing.Dispose();
    }

    private static PortfolioRisk Shipped(Answer<RiskResult> answer) =>
        new() { Snapshot = answer.Snapshot, Risk = answer.Value };
}
