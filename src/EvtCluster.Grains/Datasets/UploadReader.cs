using EvtCluster.Contracts;
using EvtCluster.Grains.Silos;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

/// <summary>
/// Reads uploads on threads that no refit shares, in bounded memory: small ones side by side, and large ones one at a
/// time. A few compressed bytes can hold a large table, so a file's size is known only by starting to read it.
/// </summary>
internal sealed class UploadReader : IDisposable
{
    public const int MostSmallValues = 4_000_000;
    public const int MostSmallBytes = 8 << 20;

    // Counting early spares a file that is large, or too large, the reading of millions of values in vain.
    private static readonly ReadLimits Limits = new() { HeldBeforeCounting = 500_000 };

    private readonly FairTurns small = new(() => Environment.ProcessorCount);
    private readonly SemaphoreSlim large = new(1);

    /// <param name="use">No other large upload is read until it ends, since it keeps this one in memory.</param>
    public async Task<T> WithTableAsync<T>(DatasetUpload upload, Asker asker, Func<Table, Task<T>> use)
    {
        if (upload.Content.Length <= MostSmallBytes
            && await WorkAsync(asker, () => ReadIfSmall(upload, asker.Cancellation)) is { } table)
        {
            return await use(table);
        }

        await large.WaitAsync(asker.Cancellation);
        try
        {
            return await use(await Computing.OnOwnThread(() => Uploads.Read(upload, Limits, asker.Cancellation)));
        }
        finally
        {
            large.Release();
        }
    }

    /// <summary>For the merging and hashing that follow a reading.</summary>
    public Task<T> WorkAsync<T>(Asker asker, Func<T> work) => small.RunAsync(asker, () => Computing.OnOwnThread(work));

    public void Dispose() => large.Dispose();

    private static Table? ReadIfSmall(DatasetUpload upload, CancellationToken cancellation)
    {
        try
        {
            return Uploads.Read(upload, Limits with { Counted = StopIfLarge }, cancellation);
        }
        catch (LargeUploadException)
        {
            return null;
        }

        static void StopIfLarge(long values)
        {
            if (values > MostSmallValues)
            {
                throw new LargeUploadException();
            }
        }
    }

    private sealed class LargeUploadException : Exception;
}
