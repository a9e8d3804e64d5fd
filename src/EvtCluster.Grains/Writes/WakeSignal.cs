using System.Threading.Channels;

namespace EvtCluster.Grains.Writes;

/// <summary>Ends one loop's sleep early. A signal that comes while the loop is busy ends its next sleep.</summary>
internal sealed class WakeSignal
{
    private readonly Channel<bool> signals = Channel.CreateBounded<bool>(capacity: 1);

    public void Set() => signals.Writer.TryWrite(true);

    public async Task SleepAsync(TimeSpan longest, CancellationToken stopping)
    {
        using var alarm = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        alarm.CancelAfter(longest);
        Task signalled = signals.Reader.ReadAsync(alarm.Token).AsTask();
        await signalled.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
