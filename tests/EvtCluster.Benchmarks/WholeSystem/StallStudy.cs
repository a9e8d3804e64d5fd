using System.Diagnostics;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>What one key's stalled downloads and bootstraps do to another key's fresh risk queries.</summary>
internal static class StallStudy
{
    private const int Downloads = 12, Bootstraps = 8, Queries = 20;
    private const string Bootstrap = "portfolios/book/risk?model=gev&block=1&interval=bootstrap&resamples=100000";

    [Study("system stalls")]
    public static async Task<bool> RunAsync(TextWriter output)
    {
        using var cluster = await LocalCluster.StartAsync();
        var api = cluster.Api;
        await api.PutBookAsync("book", Books.Sample());
        using var other = new ApiClient(api.Http.BaseAddress!, await api.KeyAsync("other", "viewer"));
        var level = 0.99;
        await other.GetAsync($"portfolios/book/risk?levels={level}");
        output.WriteLine("| The first key has | Median (ms) | Slowest (ms) | Frontend's cores in use before |");
        output.WriteLine("|---|--:|--:|--:|");
        await MeasureAsync("Nothing");

        var stalled = await Task.WhenAll(Enumerable.Range(0, Downloads).Select(_ =>
            api.Http.GetAsync("portfolios/book/scenarios?count=600000", HttpCompletionOption.ResponseHeadersRead)));
        Assert.All(stalled, download => Assert.True(download.IsSuccessStatusCode));
        // A download stalls only once the sockets' buffers are full.
        await Eventually.ReadAsync(CoresInUseAsync, cores => cores < 0.1);
        using var leaving = new CancellationTokenSource();
        var bootstraps = Enumerable.Range(1, Bootstraps)
            .Select(seed => api.Http.GetAsync($"{Bootstrap}&seed={seed}", leaving.Token))
            .ToArray();
        var whileAwaited = await MeasureAsync($"{Downloads} stalled downloads and {Bootstraps} running bootstraps");
        Assert.DoesNotContain(bootstraps, bootstrap => bootstrap.IsCompleted);

        await leaving.CancelAsync();
        var afterLeaving = await MeasureAsync($"{Downloads} stalled downloads and {Bootstraps} abandoned bootstraps");
        Array.ForEach(stalled, download => download.Dispose());
        return Math.Max(whileAwaited, afterLeaving) < 1000;

        async Task<double> CoresInUseAsync()
        {
            var (pause, before) = (TimeSpan.FromSeconds(2), cluster.FrontendSeconds);
            await Task.Delay(pause);
            return (cluster.FrontendSeconds - before) / pause.TotalSeconds;
        }

        async Task<double> MeasureAsync(string state)
        {
            var cores = await CoresInUseAsync();
            List<double> times = [];
            while (times.Count < Queries)
            {
                // No answer is stored for a new level.
                var started = Stopwatch.GetTimestamp();
                await other.GetAsync($"portfolios/book/risk?levels={level += 1e-5}");
                times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }

            times.Sort();
            output.WriteLine($"| {state} | {times[Queries / 2]:F0} | {times[^1]:F0} | {cores:F2} |");
            return times[^1];
        }
    }
}
