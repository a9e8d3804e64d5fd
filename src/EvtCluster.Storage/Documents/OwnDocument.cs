namespace EvtCluster.Storage.Documents;

/// <summary>
/// A grain's own document: read once, then changed one update at a time, in memory only after the store has it.
/// </summary>
public sealed class OwnDocument<T>(DocumentStore store, DocumentKind<T> kind, string name) : IDisposable
    where T : class
{
    private readonly SemaphoreSlim turn = new(1);
    private long revision;
    private bool trusted;

    /// <summary>Null where there is no such document.</summary>
    public T? Value { get; private set; }

    public Task LoadAsync() => InTurnAsync(ReadAsync);

    /// <summary>The value, which is read again if a commit has failed in a way that leaves it in doubt.</summary>
    public async ValueTask<T?> CurrentAsync()
    {
        if (!trusted)
        {
            await LoadAsync();
        }

        return Value;
    }

    /// <param name="update">
    /// Gives the next value, or null to remove the document, and may add other changes to the same transaction.
    /// Returning the value it was given writes nothing. It runs again if the document turns out to have changed.
    /// </param>
    public Task UpdateAsync(Func<T?, Changes, T?> update) => InTurnAsync(async () =>
    {
        while (!await TryUpdateAsync(update))
        {
            // A second activation, which a failing cluster can briefly have, wrote first.
        }
    });

    public void Dispose() => turn.Dispose();

    private async Task InTurnAsync(Func<Task> step)
    {
        await turn.WaitAsync();
        try
        {
            await step();
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task ReadAsync()
    {
        var stored = await store.FindAsync(kind, name);
        (Value, revision, trusted) = (stored?.Value, stored?.Revision ?? 0, true);
    }

    private async Task<bool> TryUpdateAsync(Func<T?, Changes, T?> update)
    {
        if (!trusted)
        {
            await ReadAsync();
        }

        var changes = new Changes();
        var next = update(Value, changes);
        if (ReferenceEquals(next, Value))
        {
            return true;
        }

        var own = next is null ? changes.Remove(kind, name, revision) : changes.Replace(kind, name, next, revision);
        try
        {
            // Going first, a removal waits for all who required the document, and then sees what they added under it.
            await store.CommitAsync(own.WithLastFirst());
        }
        catch (StaleRevisionException)
        {
            var expected = revision;
            await ReadAsync();
            if (revision == expected)
            {
                // It is another of the update's documents that has changed, and trying again would not help.
                throw;
            }

            return false;
        }
        catch (StoreUnavailableException)
        {
            // The commit may have happened all the same.
            trusted = false;
            throw;
        }

        (Value, revision) = (next, next is null ? 0 : revision + 1);
        return true;
    }
}
