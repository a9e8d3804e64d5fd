using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace EvtCluster.Tests;

internal static class Eventually
{
    /// <summary>Only there to end a test that hangs; no test measures time.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    public static async Task<T> ReadAsync<T>(
        Func<Task<T>> read, Func<T, bool> until, [CallerArgumentExpression(nameof(until))] string what = "")
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            var value = await read();
            if (until(value))
            {
                return value;
            }

            Assert.True(Stopwatch.GetElapsedTime(started) < Patience, $"Never saw {what}; the last value was {value}.");
            await Task.Delay(50);
        }
    }

    public static Task TrueAsync(
        Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        ReadAsync(() => Task.FromResult(condition()), met => met, what);
}
