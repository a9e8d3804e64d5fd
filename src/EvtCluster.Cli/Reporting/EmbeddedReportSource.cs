using EvtCluster.Cli.Serving;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Views;
using EvtCluster.Server.Hosting;
using EvtCluster.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Cli.Reporting;

internal sealed class EmbeddedReportSource(Database database, EmbeddedSilo silo) : IReportSource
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
            return new EmbeddedReportSource(database, await EmbeddedSilo.StartAsync(settings, database, cancellation));
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }

    public Task<PortfolioRisk> FitAsync(string portfolio, PortfolioDefinition definition, DatasetUpload data) =>
        CallAsync(async () =>
        {
            await silo.Grains.GetGrain<IDatasetGrain>(definition.Dataset).PutAsync(data, Origin.By);
            await silo.Grains.GetGrain<IPortfolioGrain>(portfolio).PutAsync(definition, Origin.By);
            return await silo.Grains.GetGrain<IPortfolioGrain>(portfolio).GetRiskAsync(null);
        });

    public Task<Job> StartAsync(string portfolio, JobKind kind, SweepRequest grid) => CallAsync(() => kind switch
    {
        JobKind.Sweep => silo.Grains.GetGrain<IPortfolioGrain>(portfolio).StartSweepAsync(grid, Origin),
        JobKind.Backtest => silo.Grains.GetGrain<IPortfolioGrain>(portfolio).StartBacktestAsync([], Origin),
        _ => silo.Grains.GetGrain<IPortfolioGrain>(portfolio).StartCalibrationAsync([], Origin),
    });

    public Task<Job> StatusAsync(Job job) => silo.Grains.GetGrain<ICoordinatorGrain>(job.Id).GetStatusAsync();

    public Task<JobResult> ResultAsync(Job job) => silo.Grains.GetGrain<ICoordinatorGrain>(job.Id).GetResultAsync();

    public Task<string> ReportAsync(JobResult sweep) =>
        CallAsync(async () =>
            RiskReport.Render(await silo.Services.GetRequiredService<PortfolioViews>().OfSweepAsync(sweep)));

    public async ValueTask DisposeAsync()
    {
        await silo.DisposeAsync();
        await database.DisposeAsync();
    }

    private static async Task<T> CallAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (RefusalException refusal)
        {
            throw new InputException(refusal.Message);
        }
    }
}
