using System.Net;

namespace EvtCluster.Cluster.Tests;

/// <summary>
/// Does all that a desk can do, in a seeded random order and mostly without waiting for refits or jobs. After each
/// step, whatever the service shows must be what the present book gives afresh, or be marked as out of date.
/// </summary>
public sealed partial class RandomDayTests : IAsyncLifetime
{
    private const int Rows = 320;

    private readonly ScratchFolder folder = new();
    private TestService service = null!;
    private Random random = null!;
    private ModelledBook book = new(0, Rows);

    private ApiClient Api => service.Admin;

    public async ValueTask InitializeAsync() => service = await TestService.StartAsync(store: folder.File("store.db"));

    public async ValueTask DisposeAsync()
    {
        await service.DisposeAsync();
        folder.Dispose();
    }

    /// <summary>EVT_SEED tries another order.</summary>
    [Fact]
    public async Task Every_figure_verdict_and_alert_is_that_of_the_present_book_or_is_marked()
    {
        random = new Random(int.Parse(Environment.GetEnvironmentVariable("EVT_SEED") ?? "1", null));
        Func<Task>[] kinds =
        [
            UploadAsync, UploadTooLittleAsync, AppendAsync, CorrectAsync, TradeAsync, ChangeModelAsync,
            ChangeLimitsAsync, RunAsync, BacktestAsync, BacktestOtherwiseAsync, CancelAsync, DeleteAsync, RestartAsync,
        ];
        Func<Task>[] steps = [.. kinds, .. kinds, RunAsync, AppendAsync];
        random.Shuffle(steps);
        await UploadAsync();
        await CreateAsync();

        foreach (var step in steps)
        {
            TestContext.Current.TestOutputHelper!.WriteLine(step.Method.Name);
            await step();
            await CheckAsync();
            if (random.Next(3) == 0)
            {
                await SettleAsync();
                Assert.False((await CheckAsync()).IsMarked);
            }
        }
    }

    private async Task CreateAsync()
    {
        var (positions, risk, limits) = (book.Positions, book.Risk, book.Limits);
        var sweep = new { levels = new[] { 0.975, 0.99 }, deltas = new[] { 0 }, orders = Array.Empty<int>() };
        await Api.CallAsync("PUT", "portfolios/book", new { dataset = "prices", positions, risk, limits });
        await Api.CallAsync("PUT", "portfolios/firm", new { children = new[] { "book" } });
        await Api.CallAsync("PUT", "schedules/night", new { portfolio = "book", cron = "0 2 29 2 *", sweep });
    }

    private async Task SettleAsync() => await Api.UntilAsync(
        "portfolios", page => page["items"]!.AsArray().All(portfolio => !(bool)portfolio!["outOfDate"]!));

    private async Task UploadAsync()
    {
        var first = random.Next(200);
        book = book with { First = first, End = first + Rows };
        await Api.CallAsync("PUT", "datasets/prices?values=prices", book.Rows(book.First, book.End));
    }

    private async Task UploadTooLittleAsync()
    {
        await Api.CallAsync("PUT", "datasets/prices?values=prices", book.Rows(book.End - 5, book.End));
        await Api.UntilAsync("portfolios/book", portfolio => portfolio["refitFailure"] is not null);
        Assert.True((await CheckAsync()).IsMarked);
        await UploadAsync();
    }

    private async Task AppendAsync()
    {
        var end = book.End;
        book = book with { End = end + random.Next(1, 4) };
        await Api.CallAsync("POST", "datasets/prices/rows", book.Rows(end, book.End));
    }

    private async Task CorrectAsync()
    {
        book = book with { Misprinted = book.End - random.Next(1, 50) };
        await Api.CallAsync("POST", "datasets/prices/rows?correct=true", book.Rows(book.First, book.End));
    }

    private async Task TradeAsync()
    {
        book = book with { Ibm = 1e5 * random.Next(5, 20), Ko = -1e5 * random.Next(1, 10) };
        await Api.CallAsync("PATCH", "portfolios/book", new { positions = book.Positions });
    }

    private async Task ChangeModelAsync()
    {
        book = book with { Threshold = book.Threshold == 0.9 ? 0.85 : 0.9 };
        await Api.CallAsync("PATCH", "portfolios/book", new { risk = book.Risk });
    }

    private async Task ChangeLimitsAsync()
    {
        book = book with { Level = book.Level == 0.99 ? 0.975 : 0.99, Limit = random.Next(30_000, 90_000) };
        await Api.CallAsync("PATCH", "portfolios/book", new { limits = book.Limits });
    }

    private async Task RunAsync()
    {
        await Api.CallAsync("POST", "schedules/night/run");
        await Api.UntilAsync("schedules/night", schedule => schedule["running"]!.AsArray().Count == 0);
        await SettleAsync();
        Assert.True((await CheckAsync()).HasStress);
    }

    private async Task BacktestAsync()
    {
        await Api.EndedAsync(await Api.StartAsync("book", new { }, "backtests"));
        Assert.True((await CheckAsync()).HasVerdict);
    }

    private async Task BacktestOtherwiseAsync()
    {
        object[] others = [new { model = "historical" }, new { level = 0.95 }, new { window = 280 }];
        await Api.EndedAsync(await Api.StartAsync("book", others[random.Next(others.Length)], "backtests"));
    }

    private async Task CancelAsync()
    {
        var (sweep, backtest) =
            (await Api.StartAsync("book", new { }), await Api.StartAsync("book", new { }, "backtests"));
        foreach (var job in new[] { backtest, sweep })
        {
            using var answer = await Api.SendAsync("POST", $"jobs/{job}/cancel");
            Assert.True(answer.IsSuccessStatusCode || answer.StatusCode == HttpStatusCode.Conflict);
        }
    }

    private async Task DeleteAsync()
    {
        await Api.StartAsync("book", new { }, "backtests");
        await Api.CallAsync("DELETE", "portfolios/firm");
        await Api.CallAsync("DELETE", "portfolios/book");
        Assert.Empty(await Api.ListAsync("alerts"));
        Assert.Empty(await Api.ListAsync("jobs"));
        await CreateAsync();
        Assert.Equal(new Shown(false, false, false), await CheckAsync());
    }

    /// <summary>With a refit owed, which must not be lost.</summary>
    private async Task RestartAsync()
    {
        await AppendAsync();
        await service.DisposeAsync();
        await InitializeAsync();
    }
}
