using System.Text;
using EvtCluster.Contracts;
using EvtCluster.Grains;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Server.Pages;
using EvtCluster.Server.Views;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Hosting;

/// <summary>
/// Two desks and their roll-up on the sample prices. The last weeks are played in a day at a time, as a desk would
/// have sent them, so that every page has something to show.
/// </summary>
internal sealed class Demo
{
    public const int UsualDays = 15;

    private const string By = "evt serve --demo", Nightly = "demo-nightly", Replay = "demo-replay";
    private const string PriceFile = "dow30-prices.csv", RateFile = "made-up-rates.csv";

    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(50);

    private readonly string[] prices = LinesOf(PriceFile);
    private readonly IGrainFactory grains;
    private readonly DocumentStore store;

    private Demo(IServiceProvider services) =>
        (grains, store) = (services.GetRequiredService<IGrainFactory>(), services.GetRequiredService<DocumentStore>());

    private int LastRow => prices.Length - 1;

    /// <summary>
    /// Adds only what is missing, so that what a user changed stays, and a start that was cut short is taken up.
    /// </summary>
    /// <param name="days">The market days to play in.</param>
    public static async Task LoadAsync(IServiceProvider services, int days, CancellationToken cancellation)
    {
        var demo = new Demo(services);
        await demo.AddDataAsync(DemoBooks.Prices, PriceFile, demo.prices[..^days]);
        await demo.AddDataAsync(DemoBooks.Rates, RateFile, LinesOf(RateFile));
        var newest = (await demo.grains.GetGrain<IDatasetGrain>(DemoBooks.Prices).GetAsync()).Newest;
        var played = newest.CreatedBy == By ? newest.Rows : demo.LastRow;

        await demo.AddBooksAsync(daysLeft: demo.LastRow - played);
        for (var row = played + 1; row <= demo.LastRow; row++)
        {
            if (cancellation.IsCancellationRequested)
            {
                return;
            }

            await demo.PlayAsync(row);
        }

        await demo.ScheduleAsync();
    }

    private static string[] LinesOf(string sample)
    {
        using var reader = new StreamReader(PageRoutes.Resource(sample));
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    private static DatasetUpload UploadOf(string source, params string[] lines) =>
        new() { Content = Encoding.UTF8.GetBytes(string.Join('\n', lines)), Values = "prices", Source = source };

    private async Task AddDataAsync(string name, string source, string[] lines)
    {
        if (await store.FindAsync(DocumentKinds.Datasets, name) is null)
        {
            await grains.GetGrain<IDatasetGrain>(name).PutAsync(UploadOf(source, lines), By);
        }
    }

    private async Task AddBooksAsync(int daysLeft)
    {
        foreach (var (name, definition) in DemoBooks.All(daysLeft))
        {
            if (await store.FindAsync(DocumentKinds.Portfolios, name) is null)
            {
                await grains.GetGrain<IPortfolioGrain>(name).PutAsync(definition, By);
            }
        }
    }

    private async Task PlayAsync(int row)
    {
        await grains.GetGrain<IDatasetGrain>(DemoBooks.Prices)
            .AppendAsync(UploadOf(PriceFile, prices[0], prices[row]), By);
        if (DemoBooks.TradeOn(daysLeft: LastRow - row) is { } trade)
        {
            await grains.GetGrain<IPortfolioControl>(DemoBooks.Equities).EditAsync(trade, new(By));
        }

        foreach (var name in DemoBooks.Names)
        {
            await grains.GetGrain<IPortfolioGrain>(name).RefitAsync();
        }

        if (row < LastRow)
        {
            await RunBrieflyAsync();
        }
    }

    /// <summary>A past day's run has closed forms only, since training each day's adversaries would be slow.</summary>
    private async Task RunBrieflyAsync()
    {
        var schedule = grains.GetGrain<IScheduleGrain>(Replay);
        var brief = new SweepRequest { Levels = [0.99], Adversaries = [], Orders = [2] };
        await schedule.PutAsync(new() { Portfolio = DemoBooks.Equities, Cron = "30 2 * * *", Sweep = brief }, By);
        await schedule.RunNowAsync(By);
        while ((await schedule.GetAsync()).Running.Length > 0)
        {
            await Task.Delay(PollPeriod);
        }
    }

    private async Task ScheduleAsync()
    {
        if (await store.FindAsync(DocumentKinds.Schedules, Replay) is not null)
        {
            await grains.GetGrain<IScheduleGrain>(Replay).DeleteAsync(By);
        }

        if (await store.FindAsync(DocumentKinds.Schedules, Nightly) is not null)
        {
            return;
        }

        var night = new ScheduleDefinition
        {
            Portfolio = DemoBooks.Equities,
            Cron = "30 2 * * *",
            Sweep = new SweepRequest { Filter = true },
            Backtest = [],
            Calibration = OwnJobs.Request(JobKind.Calibration, nextBlock: true).Flags,
            Jobs = [OwnJobs.Request(JobKind.JointBacktest, nextBlock: true), JobRequest.Of(new SweepRequest())],
        };
        var schedule = grains.GetGrain<IScheduleGrain>(Nightly);
        await schedule.PutAsync(night, By);
        await schedule.RunNowAsync(By);
    }
}
