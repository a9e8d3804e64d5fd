using EvtCluster.Contracts;
using EvtCluster.Grains;
using EvtCluster.Server.Pages;
using EvtCluster.Storage.Documents;
using EvtCluster.Tables;

namespace EvtCluster.Server.Hosting;

/// <summary>
/// The sample prices and book with a nightly schedule, run once so that every page has something to show.
/// </summary>
internal static class Demo
{
    private const string By = "evt serve --demo";
    private const string Dataset = "demo-dow30";
    private const string Portfolio = "demo-book";
    private const string Schedule = "demo-nightly";

    /// <summary>Adds only what is missing, so that what a user changed stays.</summary>
    public static async Task LoadAsync(IServiceProvider services)
    {
        var (grains, store) =
            (services.GetRequiredService<IGrainFactory>(), services.GetRequiredService<DocumentStore>());
        if (await store.FindAsync(DocumentKinds.Datasets, Dataset) is null)
        {
            using var prices = new MemoryStream();
            await PageRoutes.Resource("dow30-prices.csv").CopyToAsync(prices);
            await grains.GetGrain<IDatasetGrain>(Dataset).PutAsync(
                new() { Content = prices.ToArray(), Values = "prices", Source = "dow30-prices.csv" }, By);
        }

        if (await store.FindAsync(DocumentKinds.Portfolios, Portfolio) is null)
        {
            var definition = new PortfolioDefinition
            {
                Dataset = Dataset,
                Positions = PositionReader.Read(
                    PageRoutes.Resource("dow30-book.csv"), "dow30-book.csv").Exposures.ToDictionary(),
                Unit = "USD",
                Limits = new RiskLimits { ValueAtRisk = 600_000, RobustExpectedShortfall = 800_000 },
            };
            await grains.GetGrain<IPortfolioGrain>(Portfolio).PutAsync(definition, By);
        }

        if (await store.FindAsync(DocumentKinds.Schedules, Schedule) is null)
        {
            var schedule = grains.GetGrain<IScheduleGrain>(Schedule);
            await schedule.PutAsync(
                new ScheduleDefinition { Portfolio = Portfolio, Cron = "30 2 * * *", Backtest = [], Calibration = [] },
                By);
            await schedule.RunNowAsync(By);
        }
    }
}
