using System.Diagnostics;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>
/// What one portfolio's night costs: a day's prices arrive, it refits, and its schedule sweeps, backtests and
/// calibrates.
/// </summary>
internal static class NightStudy
{
    private const int Portfolios = 30, Nights = 2;

    public static async Task RunAsync(TextWriter output)
    {
        using var cluster = await LocalCluster.StartAsync();
        var api = cluster.Api;
        await Task.WhenAll(cluster.AddWorkerAsync(), cluster.AddWorkerAsync());
        await api.CallAsync("PUT", "datasets/dow?values=prices", ApiClient.Prices(..^Nights));
        for (var index = 0; index < Portfolios; index++)
        {
            await api.CallAsync(
                "PUT", $"portfolios/p{index}", new { dataset = "dow", positions = Books.Sample(1 + (index / 100.0)) });
            var schedule =
                new { portfolio = $"p{index}", cron = "0 0 29 2 *", backtest = new { }, calibration = new { } };
            await api.CallAsync("PUT", $"schedules/p{index}", schedule);
        }

        output.WriteLine(
            "| Night | Wall clock (s) | Frontend CPU (s) | Worker CPU (s) | Workers' cells | Store (kB) |");
        output.WriteLine("|--:|--:|--:|--:|--:|--:|");
        for (var night = 1; night <= Nights; night++)
        {
            var before = Spent();
            await api.CallAsync(
                "POST", "datasets/dow/rows", ApiClient.Prices(^(Nights + 1 - night)..^(Nights - night)));
            await Task.WhenAll(
                Enumerable.Range(0, Portfolios).Select(index => api.CallAsync("POST", $"schedules/p{index}/run")));
            while ((await api.ListAsync("schedules")).Any(schedule => schedule!["running"]!.AsArray().Count > 0))
            {
                await Task.Delay(1000);
            }

            Assert.Empty(await api.ListAsync("jobs?state=failed"));
            output.WriteLine(
                $"| {night} | "
                + $"{string.Join(" | ", Spent().Zip(before, (now, then) => $"{(now - then) / Portfolios:F2}"))} |");
        }

        output.WriteLine($"\nEach figure is for one of {Portfolios} portfolios.");

        double[] Spent() =>
        [
            Stopwatch.GetElapsedTime(0).TotalSeconds,
            cluster.FrontendSeconds,
            cluster.WorkerSeconds,
            Number(
                "SELECT count(*) FROM documents WHERE kind = 'cell' AND convert_from(body, 'UTF8')::json "
                + "->> 'worker' IS NOT NULL"),
            Number("SELECT pg_total_relation_size('documents') / 1000"),
        ];

        double Number(string sql) => double.Parse(cluster.Postgres.Query(sql), null);
    }
}
