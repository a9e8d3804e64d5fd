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

    public async Task LoadAsync()
    {
        var stored = await store.FindAsync(kind, name);
        (Value, revision, trusted) = (stored?.Value, stored?.Revision ?? 0, true);
    }

    /// <param name="update">
    /// Gives the next value, or null to remove the document, and may add other changes to the same transaction.
    /// Returning the value it was given writes nothing. It runs again if the document turns out to have changed.
    /// </param>
    public async Task UpdateAsync(Func<T?, Changes, T?> update)
    {
        await turn.WaitAsync();
        try
        {
            while (!await TryUpdateAsync(update))
            {
                // A second activation, which a failing cluster can briefly have, wrote first.
            }
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task<bool> TryUpdateAsync(Func<T?, Changes, T?> update)
    {
        if (!trusted)
        {
            await LoadAsync();
        }

        var changes = new Changes();
        var next = update(Value, changes);
        if (ReferenceEquals(next, Value))
        {
            return true;
        }

        // A commit that throws may still have happened, so the next update reads again.
        trusted = false;
        try
        {
            await store.CommitAsync(
                next is null ? changes.Remove(kind, name) : changes.Replace(kind, name, next, revision));
        }
        catch (StaleRevisionException)
        {
            return false;
        }

        (Value, revision, trusted) = (next, next is null ? 0 : revision + 1, true);
        return true;
    }
}
