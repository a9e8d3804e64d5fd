using System.Threading.RateLimiting;
using EvtCluster.Server.Hosting;

namespace EvtCluster.Server.Access;

/// <summary>A token bucket for each key.</summary>
internal sealed class RequestRates(ServiceLimits limits) : IDisposable
{
    private readonly PartitionedRateLimiter<string> buckets = PartitionedRateLimiter.Create<string, string>(
        name => RateLimitPartition.GetTokenBucketLimiter(name, _ => new TokenBucketRateLimiterOptions
        {
            TokenLimit = limits.RequestsPerSecond * 2,
            TokensPerPeriod = limits.RequestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        }));

    public bool Admits(ApiKey key)
    {
        using var lease = limits.RequestsPerSecond == 0 ? null : buckets.AttemptAcquire(key.Name);
        return lease?.IsAcquired ?? true;
    }

    public string Refusal(ApiKey key) =>
        $"The key '{key.Name}' is over its {limits.RequestsPerSecond} requests a second. Slow down and try again.";

    public void Dispose() => buckets.Dispose();
}
