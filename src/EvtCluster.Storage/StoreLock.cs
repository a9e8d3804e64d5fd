namespace EvtCluster.Storage;

/// <summary>
/// Keeps a SQLite store to one process. The system releases the lock when the process ends, however it ends.
/// </summary>
internal sealed class StoreLock(FileStream held, string holderPath) : IDisposable
{
    private const string ServiceName = "evt serve";

    public static async Task<StoreLock> TakeAsync(
        string store, StoreUse use, Action<string> waiting, CancellationToken cancellation)
    {
        var holderPath = store + ".holder";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(store)!);
            for (var tries = 0; ; tries++)
            {
                if (TryLock(store + ".lock") is { } held)
                {
                    var name = use == StoreUse.Service ? ServiceName : "evt report";
                    await File.WriteAllTextAsync(
                        holderPath,
                        $"{name} (process {Environment.ProcessId} on {Environment.MachineName})",
                        cancellation);
                    return new StoreLock(held, holderPath);
                }

                // The pause also lets a holder that has only just taken the lock write its name.
                await Task.Delay(200, cancellation);
                var holder = Holder(holderPath);
                if (holder.StartsWith(ServiceName, StringComparison.Ordinal))
                {
                    throw new UnusableStoreException(
                        $"The store '{store}' is held by {holder}. "
                        + "Stop it, give another `store`, or reach it with `cluster`.");
                }

                if (tries == 0)
                {
                    waiting($"Waiting for the store '{store}', which is held by {holder}.");
                }
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new UnusableStoreException(
                $"Cannot use '{store}' as a store: {fault.Message} Give `store` a path that you can write to.");
        }
    }

    public void Dispose()
    {
        File.Delete(holderPath);
        held.Dispose();
    }

    private static FileStream? TryLock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        // EWOULDBLOCK on Linux and macOS, and a sharing violation on Windows.
        catch (IOException fault) when ((fault.HResult & 0xFFFF) is 11 or 35 or 32)
        {
            return null;
        }
    }

    private static string Holder(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (IOException)
        {
            return "another process";
        }
    }
}
