using Microsoft.Extensions.Caching.Memory;

namespace EvtCluster.Grains.Silos;

/// <summary>
/// Keeps immutable things that were read lately. Callers that ask at once share one read, and a failed read is not
/// kept.
/// </summary>
internal sealed class RecentLoads<T>(int capacity) : IDisposable
{
    private readonly MemoryCache cache = new(
        new MemoryCacheOptions { SizeLimit = capacity, CompactionPercentage = 0.5 });
    private readonly Lock gate = new();

    public Task<T> GetAsync(string key, Func<Task<T>> load)
    {
        lock (gate)
        {
            if (cache.Get<Task<T>>(key) is { IsFaulted: false } known)
            {
                return known;
            }

            if (cache.Count >= capacity)
            {
                // Left to itself, a full cache drops the newcomer.
                cache.Compact(0.5);
            }

            return cache.Set(
                key,
                Task.Run(load),
                new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(5) });
        }
    }

    public void Dispose() => cache.Dispose();
}
