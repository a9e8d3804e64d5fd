using System.Text.Json.Nodes;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Cluster.Tests;

/// <summary>What the service does while a refit is under way, which the test holds up.</summary>
public sealed class PendingRefitTests
{
    private const int Rows = 300;

    private static readonly string[] Queries =
        ["forecast", "risk", "positions", "hedges", "named-scenarios", "probability?any=1e5,1e5,1e5"];

    [Fact]
    public async Task Appends_are_acknowledged_meanwhile_and_cause_one_more_refit_and_every_answer_is_marked()
    {
        using var fits = new HeldEstimator();
        await using var service = await TestService.StartAsync(TestService.Usual with { Networks = fits });
        var api = service.Admin;
        await api.CallAsync("PUT", "datasets/dow?values=prices", ApiClient.Prices(..Rows));
        await api.CallAsync(
            "PUT",
            "portfolios/book",
            new { dataset = "dow", positions = ApiClient.SmallBook, joint = new { layers = 2 } });
        await api.CallAsync("PUT", "portfolios/firm", new { children = new[] { "book" } });
        await AssertMarkedAsync(api, false);
        var callsInAFit = fits.Calls;

        fits.Free.Reset();
        await AppendAsync(Rows);
        await Eventually.TrueAsync(() => fits.Calls > callsInAFit);
        for (var row = Rows + 1; row < Rows + 5; row++)
        {
            await AppendAsync(row);
        }

        await AssertMarkedAsync(api, true);
        var reported = await api.GetAsync($"portfolios/book/forecast?asOf={SamplePrices.Day(Rows - 1)}");
        Assert.False((bool)reported["outOfDate"]!);
        fits.Free.Set();
        await api.UntilAsync("portfolios", page => !page["items"]!.AsArray().Any(IsMarked));
        await AssertMarkedAsync(api, false);
        Assert.Equal(SamplePrices.Day(Rows + 4), (string?)(await api.GetAsync("portfolios/firm/forecast"))["asOf"]);
        Assert.Equal(3 * callsInAFit, fits.Calls);

        Task AppendAsync(int row) => api.CallAsync("POST", "datasets/dow/rows", ApiClient.Prices(row..(row + 1)));
    }

    private static bool IsMarked(JsonNode? answer) => (bool)answer!["outOfDate"]!;

    private static async Task AssertMarkedAsync(ApiClient api, bool marked)
    {
        JsonNode?[] listed = [.. await api.ListAsync("portfolios"), .. await api.ListAsync("alerts")];
        Assert.Equal([marked, marked, marked, marked], listed.Select(IsMarked));
        foreach (var name in new[] { "book", "firm" })
        {
            Assert.Equal(marked, IsMarked(await api.GetAsync($"portfolios/{name}")));
            foreach (var query in Queries)
            {
                var answer = await api.GetAsync($"portfolios/{name}/{query}");
                Assert.Equal((query, marked, marked), (query, IsMarked(answer), Warns(answer)));
            }

            Assert.Equal(marked, Warns(await api.GetAsync($"portfolios/{name}/record")));
            Assert.Equal(marked, Warns(await api.GetAsync($"portfolios/{name}/explain")));
            using var model = await api.SendAsync("GET", $"portfolios/{name}/model");
            Assert.Equal(marked, bool.Parse(model.Headers.GetValues("Evt-Out-Of-Date").Single()));
        }

        static bool Warns(JsonNode answer) =>
            answer["warnings"]!.AsArray().Any(warning => (string?)warning!["code"] == "out-of-date");
    }

    private sealed class HeldEstimator : INetworkEstimator, IDisposable
    {
        private int calls;

        public ManualResetEventSlim Free { get; } = new(initialState: true);

        public int Calls => Volatile.Read(ref calls);

        public NetworkFit Fit(IPickandsTargets targets, JointFitOptions options, CancellationToken cancellation)
        {
            Interlocked.Increment(ref calls);
            Free.Wait(cancellation);
            return new NetworkFit([[.. Enumerable.Repeat(1.0, targets.Dimension)]], null);
        }

        public void Dispose() => Free.Dispose();
    }
}
