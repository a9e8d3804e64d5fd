namespace EvtCluster.Grains.Silos;

/// <summary>Puts a reentrant grain's long changes in a line, while its queries go on answering.</summary>
internal sealed class OneAtATime : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);

    public async Task<T> RunAsync<T>(Func<Task<T>> change)
    {
        await turn.WaitAsync();
        try
        {
            return await change();
        }
        finally
        {
            turn.Release();
        }
    }

    public Task RunAsync(Func<Task> change) => RunAsync(async () =>
    {
        await change();
        return true;
    });

    public void Dispose() => turn.Dispose();
}
