using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;

namespace EvtCluster.Cluster.Tests;

/// <summary>The main job, through the built <c>evt</c>.</summary>
public sealed class ReportTests : IDisposable
{
    private const string Prices = "samples/dow30-prices.csv";

    private readonly ScratchFolder folder = new();

    private string SmallBook => folder.Write("book.csv", "asset,exposure\nIBM,2000000\nGE,-1000000\nKO,1500000\n");

    [Fact]
    public async Task The_default_report_is_ordered_self_contained_and_reused()
    {
        var arguments = Report(Prices, "samples/dow30-book.csv", "store.db");

        var report = await Evt.JsonAsync(arguments);

        Grids.AssertOrdered(report["sweep"]!);
        var page = File.ReadAllText(folder.File("report.html"));
        var (next, hash) = (report["forecast"]!, (string)report["risk"]!["snapshot"]!["data"]!["hash"]!);
        var shortfall = Shown.Amount(next["rows"]![0]!["expectedShortfall"]);
        Grids.AssertOrdered(next["sweep"]!);
        Shown.AssertInOrder(
            Shown.WordsOf(page),
            shortfall,
            "stress ES of the week after 2001-01-02",
            "How this model did in the past",
            "In the long run",
            "434,383",
            "689,513",
            "Recommended Rényi δ",
            hash);
        Assert.DoesNotMatch("<script|(src|href)=\"(?!data:)|NaN", page);
        var cells = Cells("store.db");
        Assert.Equal(report.ToJsonString(), (await Evt.JsonAsync(arguments)).ToJsonString());
        Assert.Equal(cells, Cells("store.db"));

        var summary = (await Evt.RunAsync(arguments)).Output;
        Shown.AssertInOrder(summary, shortfall, "Record", "Stress ES", "the next week", "Long run", "434,383");
        Assert.InRange(summary.TrimEnd().Split('\n').Length, 0, 24);
        Shown.AssertInOrder((await Evt.RunAsync([.. arguments, "--details"])).Output, shortfall, "Unconstrained");
    }

    [Fact]
    public async Task A_real_book_on_a_past_day_has_the_figures_of_the_calculators()
    {
        string[] book = ["--base", "EUR", "--fx", "samples/made-up-rates.csv", "--as-of", "1998-08-31"];
        string[] data = [Prices, "--values", "prices", "--positions", "samples/fund-book.csv", .. book];

        var report = await Evt.JsonAsync(
            [.. Report(Prices, "samples/fund-book.csv", "store.db"), .. book, "--by", "desk", "--deltas", "0"]);

        var forecast = await Evt.JsonAsync(["forecast", .. data, "--by", "desk"]);
        var risk = await Evt.JsonAsync(["risk", .. data, "--levels", "0.975,0.99,0.999", "--delta", "0.01"]);
        Assert.All(
            forecast.AsObject(),
            field => Assert.Equal(field.Value?.ToJsonString(), report["forecast"]![field.Key]?.ToJsonString()));
        Assert.Equal(risk["rows"]!.ToJsonString(), report["risk"]!["rows"]!.ToJsonString());
        var words = Shown.WordsOf(File.ReadAllText(folder.File("report.html")));
        Shown.AssertInOrder(words, "EUR, the day after 1998-08-31", "ES by desk, in EUR", "treasury", "yen-loan");
        Assert.DoesNotContain("loss units", words, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("KILL")]
    [InlineData("INT")]
    public async Task A_stopped_run_keeps_its_cells_and_resumes_and_one_worker_gives_the_numbers_of_two(
        string signal)
    {
        string[] grid = ["--levels", "0.95", "--deltas", "0,500,1000,1500,2000,2500,3000"];
        using (var first = new EvtProcess(
            Evt.StartInfo([.. Report(Prices, SmallBook, "store.db"), .. grid, "--devices", "cpu"])))
        {
            await first.SaysAsync("Cells: ");
            await Eventually.TrueAsync(
                () => Cells("store.db")
                    .Count(cell => cell.Contains("\"stress\":{") && !cell.Contains("\"worker\":null")) >= 2);
            Assert.NotEqual(0, await first.SignalAsync(signal));
        }

        var before = Cells("store.db");
        var resumed = await Evt.JsonAsync([.. Report(Prices, SmallBook, "store.db"), .. grid, "--devices", "cpu"]);

        var undisturbed = await Evt.JsonAsync(
            [.. Report(Prices, SmallBook, "other.db"), .. grid, "--devices", "cpu,cpu"]);
        Assert.Equal(undisturbed["sweep"]!["cells"]!.ToJsonString(), resumed["sweep"]!["cells"]!.ToJsonString());
        Assert.ProperSubset(Cells("store.db"), before);
        Assert.True(before.Count(cell => cell.Contains("\"stress\":{")) < 42, "The sweeps ended before the signal.");
    }

    [Fact]
    public async Task A_second_process_waits_for_the_store_and_says_who_holds_it()
    {
        using var holder = new EvtProcess(Evt.StartInfo([.. Report(Prices, SmallBook, "store.db"), "--device", "gpu"]));
        await holder.SaysAsync("demands a GPU");
        using var second = new EvtProcess(
            Evt.StartInfo([.. Report(Prices, SmallBook, "store.db"), "--adversaries", "none"]));

        await second.SaysAsync($"held by evt report \\(process {holder.Id} ");
        holder.Kill();

        Assert.Equal(0, await second.ExitCodeAsync());
    }

    [Fact]
    public async Task A_book_of_one_position_with_a_hostile_name_works()
    {
        const string Name = "<script>alert(1)</script>";
        var returns = Repository.Column(Repository.Sample("dem-gbp.csv"), 0).Take(240).Select(
            value => value.ToString(CultureInfo.InvariantCulture));
        var data = folder.Write("pnl.csv", string.Join('\n', returns.Prepend(Name)));

        var report = await Evt.JsonAsync(
            Report(data, folder.Write("one.csv", $"asset,exposure\n{Name},1000\n"), "store.db", "pnl"));

        Grids.AssertOrdered(report["sweep"]!, isOnePosition: true);
        Assert.Contains(report["warnings"]!.AsArray(), warning => (string?)warning!["code"] == "no-backtest");
        Assert.Contains("&lt;script&gt;", File.ReadAllText(folder.File("report.html")), StringComparison.Ordinal);
        Assert.DoesNotContain("<script", File.ReadAllText(folder.File("report.html")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Bad_input_gets_one_message_that_names_its_place()
    {
        var lines = File.ReadAllLines(Repository.Sample("dow30-prices.csv"));
        var cells = lines[99].Split(',');
        cells[Array.IndexOf(lines[0].Split(','), "IBM")] = "twelve";
        var spoilt = folder.Write(
            "spoilt.csv", string.Join('\n', [.. lines[..99], string.Join(',', cells), .. lines[100..]]));

        (await Evt.RunAsync(Report("absent.csv", SmallBook, "store.db"))).AssertRefused("absent.csv");
        (await Evt.RunAsync(Report(Prices, folder.Write("typo.csv", "asset,exposure\nIBN,1\n"), "store.db")))
            .AssertRefused("IBN", "IBM");
        (await Evt.RunAsync(Report(spoilt, SmallBook, "store.db"))).AssertRefused("100", "IBM", "twelve");
        (await Evt.RunAsync([.. Report(Prices, SmallBook, "store.db"), "--levels", "99"]))
            .AssertRefused("--levels", "99");
        (await Evt.RunAsync([.. Report(Prices, SmallBook, "store.db"), "--deltas", "0,-5"]))
            .AssertRefused("--deltas", "-5");
        (await Evt.RunAsync(Report(folder.Write("short.csv", string.Join('\n', lines[..30])), SmallBook, "store.db")))
            .AssertRefused(
                "28 observations");
        (await Evt.RunAsync(Report(Prices, SmallBook, "book.csv"))).AssertRefused("book.csv", "--store");
        Assert.StartsWith("asset,exposure", File.ReadAllText(folder.File("book.csv")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_store_of_a_newer_release_is_refused_and_left_alone()
    {
        await Evt.JsonAsync([.. Report(Prices, SmallBook, "store.db"), "--adversaries", "none"]);
        var cells = Cells("store.db");
        Query("store.db", "INSERT INTO evt_schema (version) VALUES (999) RETURNING 'done'");

        (await Evt.RunAsync(Report(Prices, SmallBook, "store.db"))).AssertRefused("999", "Upgrade");

        Assert.Equal(cells, Cells("store.db"));
    }

    [Fact]
    public async Task The_commands_for_a_running_service_cover_a_desks_day()
    {
        await using var service = await TestService.StartAsync();
        string[] grid = ["--levels", "0.95", "--deltas", "0,1000"];

        var report = await RemoteAsync(
            ["report", Prices, "--values", "prices", "--positions", SmallBook, "--out", folder.File(
                "far.html"), .. grid]);
        await RemoteAsync("dataset", "put", "dow", Prices, "--values", "prices");
        await RemoteAsync("portfolio", "put", "book", "--dataset", "dow", "--positions", SmallBook, "--limit-var", "1");
        var sweep = await RemoteAsync(["job", "sweep", "book", "--wait", .. grid]);
        await RemoteAsync("job", "csv", (string)sweep["id"]!, "--out", folder.File("cells.csv"));
        await RemoteAsync("schedule", "put", "night", "--portfolio", "book", "--cron", "30 2 * * *", "--backtest");
        var key = await RemoteAsync("key", "create", "reader", "--role", "viewer");

        Assert.Equal(report["sweep"]!["cells"]!.ToJsonString(), sweep["cells"]!.ToJsonString());
        Assert.Equal(report["risk"]!["rows"]!.ToJsonString(),
            (await RemoteAsync("portfolio", "risk", "book", "--levels", "0.95"))["rows"]!.ToJsonString());
        Assert.Contains("stress loss", File.ReadAllText(folder.File("far.html")), StringComparison.Ordinal);
        Assert.Equal((int)sweep["total"]! + 1, File.ReadAllLines(folder.File("cells.csv")).Length);
        Assert.Contains(
            "breach", (await RunAsync((string)key["secret"]!, "portfolio", "list")).Output, StringComparison.Ordinal);
        (await RunAsync((string)key["secret"]!, "schedule", "pause", "night")).AssertRefused("analyst");
        (await RunAsync("wrong-key", "cluster", "status")).AssertRefused("EVT_KEY");

        async Task<JsonNode> RemoteAsync(params string[] arguments)
        {
            var run = await RunAsync(ApiClient.AdminKey, [.. arguments, "--json"]);
            Assert.True(run.ExitCode == 0, run.Error);
            return JsonNode.Parse(run.Output)!;
        }

        Task<EvtRun> RunAsync(string secret, params string[] arguments)
        {
            var start = Evt.StartInfo([.. arguments, "--cluster", service.Url.ToString()]);
            start.Environment["EVT_KEY"] = secret;
            return Evt.RunAsync(start);
        }
    }

    public void Dispose() => folder.Dispose();

    private string[] Report(string data, string positions, string store, string values = "prices") =>
        ["report", data, "--values", values, "--positions", positions, "--store", folder.File(
            store), "--out", folder.File("report.html")];

    private HashSet<string> Cells(string store) =>
        Query(store, "SELECT name || CAST(body AS TEXT) FROM documents WHERE kind = 'cell'");

    private HashSet<string> Query(string store, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={folder.File(store)};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        using var rows = command.ExecuteReader();
        return [.. rows.Cast<System.Data.IDataRecord>().Select(row => row.GetString(0))];
    }
}
