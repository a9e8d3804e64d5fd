using EvtCluster.Cli.Serving;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Hosting;
using EvtCluster.Server.Views;
using EvtCluster.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Cli.Reporting;

internal sealed class EmbeddedReportSource(Database database, EmbeddedSilo silo, CancellationToken cancellation)
    : IReportSource
{
    private static readonly JobOrigin Origin = new() { By = "evt report", Reuse = true };

    public static async Task<IReportSource> StartAsync(string? store, string? devices, CancellationToken cancellation)
    {
        if (store?.Contains("://", StringComparison.Ordinal) == true)
        {
            throw new InputException(
                "evt report keeps its own SQLite store. To use a cluster's, give --cluster the URL of a frontend.");
        }

        var settings = SiloInput.Settings(SiloRole.All, devices) with { ResumesStoredWork = false };
        var database = await SiloInput.OpenStoreAsync(store, StoreUse.Report, cancellation);
        try
        {
            var silo = await EmbeddedSilo.StartAsync(settings, database, cancellation);
            return new EmbeddedReportSource(database, silo, cancellation);
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }

    public Task<Portfolio> FitAsync(ReportRequest request) => CallAsync(async () =>
    {
        foreach (var (name, data) in request.Datasets)
        {
            await silo.Grains.GetGrain<IDatasetGrain>(name).PutAsync(data, Origin.By);
        }

        return await silo.Grains.GetGrain<IPortfolioGrain>(request.Portfolio).PutAsync(request.Definition, Origin.By);
    });

    public Task<RiskResult> RiskAsync(string portfolio) =>
        CallAsync(async () => (await Service<RiskQueries>().RiskAsync(About(portfolio), own => own)).Value);

    public Task<ForecastResult> ForecastAsync(string portfolio, Dictionary<string, string> flags) =>
        CallAsync(async () => (await Service<ForecastQueries>()
            .ForecastAsync(About(portfolio), own => ForecastOptions.Parse(flags, own), withDays: true)).Value);

    public Task<Job> StartAsync(string portfolio, JobRequest job) =>
        CallAsync(() => Service<JobLauncher>().StartAsync(portfolio, job, Origin));

    public Task<Job> StatusAsync(Job job) => silo.Grains.GetGrain<ICoordinatorGrain>(job.Id).GetStatusAsync();

    public Task<JobResult> ResultAsync(Job job) => silo.Grains.GetGrain<ICoordinatorGrain>(job.Id).GetResultAsync();

    public Task<string> PageAsync(string portfolio, Dictionary<string, string> flags) => CallAsync(async () =>
        RiskReport.Render(await Service<PortfolioViews>().OfAsync(About(portfolio), ViewOptions.Parse(flags))));

    public async ValueTask DisposeAsync()
    {
        await silo.DisposeAsync();
        await database.DisposeAsync();
    }

    private Question About(string portfolio) => new(portfolio, new Asker(Origin.By, cancellation));

    private T Service<T>()
        where T : notnull => silo.Services.GetRequiredService<T>();

    private async Task<T> CallAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call().WaitAsync(cancellation);
        }
        catch (RefusalException refusal)
        {
            throw new InputException(refusal.Message);
        }
    }
}
