using System.Net;
using System.Text.Json.Nodes;
using EvtCluster.Grains;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace EvtCluster.Cluster.Tests;

/// <summary>The service is restarted before results are read, so that nothing is answered from memory.</summary>
public sealed class DatasetExpiryTests : IDisposable
{
    private static readonly object QuickBacktest = new { model = "historical", window = 250 };

    private readonly ScratchFolder folder = new();
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 1, 5, 0, 0, 0, TimeSpan.Zero));

    [Fact]
    public async Task What_a_result_rests_on_outlives_expiry_and_deletion_and_the_rest_does_not()
    {
        JsonNode backtest;
        await using (var service = await StartAsync())
        {
            var api = service.Admin;
            await api.PutBookAsync("book", rows: 300);
            backtest = await api.EndedAsync(await api.StartAsync("book", QuickBacktest, "backtests"));
            // This fit is replaced on its own day, and no fit is ever made on versions 1 and 2 of the other data.
            await api.CallAsync("PUT", "portfolios/book", new { dataset = "book", column = "KO" });
            foreach (var rows in new[] { 298, 299, 300 })
            {
                await api.CallAsync("PUT", "datasets/other?values=prices", ApiClient.Prices(..rows));
            }

            await api.CallAsync("PUT", "portfolios/book", new { dataset = "other", column = "GE" });
            await api.CallAsync("DELETE", "datasets/book");
            await api.CallAsync("PUT", "datasets/book?values=prices", ApiClient.Prices(500..510));
            await api.CallAsync("PUT", "datasets/unused?values=prices", ApiClient.Prices(..10));
            await api.CallAsync("DELETE", "datasets/unused");
            var store = service.Services.GetRequiredService<DocumentStore>();
            await Eventually.ReadAsync(() => store.PendingAsync("free-deleted-tables"), pending => pending.Count == 0);
            Assert.Empty(await store.ListAsync(DocumentKinds.Chunks, new() { Owners = ["unused"] }));

            clock.Advance(TimeSpan.FromDays(10));
            var early = await api.CallAsync("POST", "cluster/expire?days=11");
            var due = await api.CallAsync("POST", "cluster/expire?days=9");

            Assert.Equal((0, 0), ((int)early["fits"]!, (int)early["versions"]!));
            Assert.Equal((1, 2), ((int)due["fits"]!, (int)due["versions"]!));
        }

        await using var restarted = await StartAsync();
        var again = restarted.Admin;
        Assert.Equal(backtest.ToJsonString(), (await again.GetAsync($"backtests/{backtest["id"]}")).ToJsonString());
        Assert.Equal(299, (int)(await again.GetAsync("portfolios/book/risk"))["observations"]!);
        await again.AssertRefusedAsync(HttpStatusCode.NotFound, "has expired", "GET", "datasets/other/versions/2");

        await again.CallAsync("POST", "cluster/prune?days=9");
        var freed = await again.CallAsync("POST", "cluster/expire?days=9");
        Assert.Equal((1, 1), ((int)freed["fits"]!, (int)freed["versions"]!));
        Assert.Equal(11, (await again.Http.GetStringAsync("datasets/book/versions/1")).Trim().Split('\n').Length);
    }

    [Fact]
    public async Task A_past_days_report_keeps_its_fit_and_the_prices_and_rates_of_that_day()
    {
        var asOf = $"portfolios/book/risk?asOf={SamplePrices.Day(299)}";
        JsonNode reported;
        await using (var service = await StartAsync())
        {
            var api = service.Admin;
            await api.CallAsync("PUT", "datasets/stocks?values=prices", ApiClient.Prices(..300));
            await api.CallAsync(
                "PUT", "datasets/rates?values=prices", File.ReadAllBytes(Repository.Sample("made-up-rates.csv")));
            var lines = new[] { new { asset = "IBM", quantity = 1000, currency = "JPY" } };
            await api.CallAsync(
                "PUT", "portfolios/book", new { dataset = "stocks", lines, @base = "USD", fx = "rates" });
            reported = await api.GetAsync(asOf);
            await api.CallAsync("POST", "datasets/stocks/rows", ApiClient.Prices(300..301));
            await api.CallAsync("POST", "portfolios/book/refit");
            await api.CallAsync(
                "POST", "datasets/rates/rows?correct=true", SamplePrices.Text("date,USDJPY", "1991-01-02,50"));
            await api.CallAsync("POST", "portfolios/book/refit");

            clock.Advance(TimeSpan.FromDays(10));
            var expired = await api.CallAsync("POST", "cluster/expire?days=1");

            // Only the last day's first fit has gone, which the correction replaced.
            Assert.Equal((1, 0), ((int)expired["fits"]!, (int)expired["versions"]!));
        }

        await using var restarted = await StartAsync();
        Assert.Equal(reported["rows"]!.ToJsonString(), (await restarted.Admin.GetAsync(asOf))["rows"]!.ToJsonString());
    }

    public void Dispose() => folder.Dispose();

    private Task<TestService> StartAsync() =>
        TestService.StartAsync(TestService.Usual with { Clock = clock }, folder.File("store.db"));
}
