using System.Net;
using static EvtCluster.Cluster.Tests.SamplePrices;

namespace EvtCluster.Cluster.Tests;

public sealed partial class PortfolioDayTests
{
    [Fact]
    public async Task A_roll_up_equals_the_same_positions_in_one_book_and_follows_its_grandchildren()
    {
        var rows = Enumerable.Range(0, Rows).ToArray();
        await Api.CallAsync("PUT", "datasets/east?values=prices", Csv(rows, "IBM", "GE"));
        await Api.CallAsync("PUT", "datasets/west?values=prices", Csv(rows.Where(row => row % 50 != 7), "KO"));
        await PutAsync("east-a", new { dataset = "east", positions = new { IBM = 1e6, GE = 4e5 } });
        await PutAsync("east-b", new { dataset = "east", positions = new { IBM = 1 } });
        await PutAsync("west", new { dataset = "west", positions = new { KO = 8e5 }, unit = "USD" });
        await RollUpAsync("east", "east-a", "east-b");
        await RollUpAsync("firm", "east", "west");
        var all = new { IBM = 7e5, GE = 4e5, KO = 8e5 };
        await PutAsync("whole", new { dataset = "east", datasets = new[] { "west" }, positions = all });

        await Api.CallAsync("PATCH", "portfolios/east-b", new { positions = new { IBM = -3e5 } });
        await Api.UntilAsync("portfolios/firm", firm => !(bool)firm["outOfDate"]!);

        var (rolled, whole) =
            (await Api.GetAsync("portfolios/firm/forecast"), await Api.GetAsync("portfolios/whole/forecast"));
        Assert.All(
            ["valueAtRisk", "expectedShortfall", "worstDependenceShortfall", "undiversifiedShortfall"],
            figure => AssertClose(whole.First(figure), rolled["rows"]![0]![figure], 1e-6));
        AssertClose(
            (await Api.GetAsync("portfolios/whole/risk")).First(),
            (await Api.GetAsync("portfolios/firm/risk"))["rows"]![0]!["expectedShortfall"],
            1e-6);
        var shares = await Api.GetAsync("portfolios/firm/children");
        var children = shares["children"]!.AsArray();
        Assert.Equal(["east", "west"], Strings(children, "name"));
        AssertClose(children.Sum(child => (double)child!["contribution"]!), shares["expectedShortfall"]);
        AssertClose(
            children.Sum(child => (double)child!["expectedShortfall"]!) - rolled.First(), shares["diversification"]);
        AssertClose((await Api.GetAsync("portfolios/west/forecast")).First(), children[1]!["expectedShortfall"], 1e-6);
        var compared = await Api.GetAsync("portfolios/firm/compare?with=whole");
        Assert.Equal(
            (rolled.First(), whole.First()),
            (compared["first"]!["forecast"].First(), compared["second"]!["forecast"].First()));
    }

    [Fact]
    public async Task A_roll_up_follows_its_children_s_data_and_keeps_its_own_record()
    {
        await Api.PutBookAsync("leaf", new { IBM = 1e6 }, rows: Rows);
        await RollUpAsync("stem", "leaf");

        await Api.CallAsync("POST", "datasets/leaf/rows", ApiClient.Prices(Rows..(Rows + 1)));
        await Api.UntilAsync("portfolios/stem", stem => (string?)stem["forecast"]!["asOf"] == Day(Rows));

        AssertClose(-1e6 * Return("IBM", Rows), (await Api.GetAsync("portfolios/stem/record"))["days"]![0]!["loss"]);
    }

    [Fact]
    public async Task A_roll_up_refuses_a_cycle_a_book_held_twice_mixed_units_and_the_loss_of_a_child()
    {
        await Api.PutBookAsync("bottom", rows: 300);
        await Api.CallAsync("PATCH", "portfolios/bottom", new { unit = "USD" });
        await PutAsync("euro", new { dataset = "bottom", column = "KO", unit = "EUR" });
        await RollUpAsync("middle", "bottom");
        await RollUpAsync("top", "middle");

        await Refused("middle > top > middle", "middle", "top");
        await Refused("twice", "top", "middle", "bottom");
        await Refused("EUR", "top", "middle", "euro");
        await Api.AssertRefusedAsync(HttpStatusCode.Conflict, "'middle'", "DELETE", "portfolios/bottom");
        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest,
            "none of its own",
            "PATCH",
            "portfolios/top",
            new { positions = new { KO = 1 } });

        foreach (var name in new[] { "euro", "top", "middle", "bottom" })
        {
            await Api.CallAsync("DELETE", $"portfolios/{name}");
        }

        Task Refused(string words, string name, params string[] children) =>
            Api.AssertRefusedAsync(HttpStatusCode.BadRequest, words, "PUT", $"portfolios/{name}", new { children });
    }

    [Fact]
    public async Task A_key_sees_a_roll_up_only_if_it_may_see_every_portfolio_in_it()
    {
        await Api.PutBookAsync("open", rows: 300);
        await PutAsync("closed", new { dataset = "open", column = "KO" });
        await RollUpAsync("both", "open", "closed");
        using var partial = new ApiClient(
            shared.Service.Url, await Api.KeyAsync("half", "analyst", "both", "open", "own"));
        using var entire = new ApiClient(
            shared.Service.Url, await Api.KeyAsync("all", "viewer", "both", "open", "closed"));

        Assert.Equal(["open"], Strings(await partial.ListAsync("portfolios"), "name"));
        Assert.DoesNotContain("both", Strings(await partial.ListAsync("alerts"), "portfolio"));
        await Forbidden("GET", "portfolios/both");
        await Forbidden("GET", "portfolios/open/compare?with=both");
        await Forbidden("PUT", "schedules/peek", new { portfolio = "both", cron = "0 2 * * *" });
        await Forbidden("PUT", "portfolios/own", new { children = new[] { "closed" } });
        Assert.Equal(
            ["open", "closed"], Strings((await entire.GetAsync("portfolios/both/forecast"))["groups"], "name"));

        await Api.EndedAsync(await Api.StartAsync("both", Grids.Quick));
        await RollUpAsync("both", "open");
        Assert.Equal(["both", "open"], Strings(await partial.ListAsync("portfolios"), "name"));
        Assert.Empty(await partial.ListAsync("jobs"));
        Assert.Single(await entire.ListAsync("jobs"));

        Task Forbidden(string method, string path, object? body = null) =>
            partial.AssertRefusedAsync(HttpStatusCode.Forbidden, "half", method, path, body);
    }

    [Fact]
    public async Task A_key_that_sees_a_roll_up_once_a_child_has_left_sees_no_total_that_held_the_child()
    {
        await Api.PutBookAsync("stays", rows: 300);
        await PutAsync("leaves", new { dataset = "stays", positions = new { AA = 5e6 } });
        await RollUpAsync("shrunk", "stays", "leaves");
        var sweep = new { deltas = Array.Empty<int>(), orders = new[] { 2 } };
        await Api.CallAsync("PUT", "schedules/shrunk", new { portfolio = "shrunk", cron = "0 2 29 2 *", sweep });
        await Api.CallAsync("POST", "datasets/stays/rows", ApiClient.Prices(300..301));
        await RunAsync();
        using var desk = new ApiClient(shared.Service.Url, await Api.KeyAsync("desk", "viewer", "shrunk", "stays"));
        Assert.NotNull((await Api.GetAsync("portfolios/shrunk"))["forecast"]!["previous"]);

        await RollUpAsync("shrunk", "stays");

        var seen = await desk.GetAsync("portfolios/shrunk");
        Assert.Null(seen["lastRun"]);
        Assert.Null(seen["forecast"]!["previous"]);
        Assert.Null((await desk.GetAsync("schedules/shrunk"))["lastRun"]);
        Assert.Null(Assert.Single(await desk.ListAsync("schedules"))!["lastRun"]);
        Assert.NotNull((await Api.GetAsync("schedules/shrunk"))["lastRun"]);
        var day = Assert.Single((await desk.GetAsync("portfolios/shrunk/record"))["days"]!.AsArray());
        Assert.Empty(day!["replaced"]!.AsArray());
        Assert.Single((await Api.GetAsync("portfolios/shrunk/record"))["days"]![1]!["replaced"]!.AsArray());
        await RunAsync();
        Assert.Null((await desk.GetAsync("portfolios/shrunk"))["lastRun"]!["change"]);

        async Task RunAsync()
        {
            await Api.CallAsync("POST", "schedules/shrunk/run");
            await Api.UntilAsync("schedules/shrunk", schedule => schedule["running"]!.AsArray().Count == 0);
        }
    }

    [Fact]
    public async Task A_roll_up_that_cannot_be_fitted_with_a_new_grandchild_is_hidden_as_that_is()
    {
        await Api.PutBookAsync("known", rows: 300);
        await PutAsync("secret", new { dataset = "known", column = "KO", unit = "EUR" });
        await RollUpAsync("inner", "known");
        await PutAsync("outer", new { children = new[] { "inner" }, unit = "USD" });
        using var desk = new ApiClient(
            shared.Service.Url, await Api.KeyAsync("outsider", "viewer", "outer", "inner", "known"));

        await RollUpAsync("inner", "known", "secret");
        await Api.UntilAsync("portfolios/outer", outer => outer["refitFailure"] is not null);

        Assert.Equal(["known"], Strings(await desk.ListAsync("portfolios"), "name"));
    }

    private async Task PutAsync(string name, object definition) =>
        await Api.CallAsync("PUT", $"portfolios/{name}", definition);

    private Task RollUpAsync(string name, params string[] children) => PutAsync(name, new { children });
}
