using EvtCluster.Contracts;

namespace EvtCluster.Grains.Silos;

/// <summary>
/// Runs arithmetic on threads of its own, so that Orleans' scheduler and the web server always have theirs.
/// </summary>
internal sealed class Computing : IDisposable
{
    public const int MaxWaitingQueries = 256;
    public static readonly TimeSpan QueryTime = TimeSpan.FromSeconds(60);

    // Separate queues, so that a query never waits behind a night's refits.
    private readonly SemaphoreSlim fits = new(Environment.ProcessorCount);
    private readonly SemaphoreSlim queries = new(Environment.ProcessorCount * 2);
    private int waitingQueries;

    public static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public Task<T> FitAsync<T>(Func<T> work) => InTurnAsync(fits, work);

    public async Task<T> QueryAsync<T>(Func<CancellationToken, T> work)
    {
        try
        {
            return Interlocked.Increment(ref waitingQueries) <= MaxWaitingQueries
                ? await InTurnAsync(queries, () => WithinQueryTime(work))
                : throw new RefusalException(
                    Refusal.Busy, $"{MaxWaitingQueries} queries are already being computed. Try again shortly.");
        }
        finally
        {
            Interlocked.Decrement(ref waitingQueries);
        }
    }

    public void Dispose()
    {
        fits.Dispose();
        queries.Dispose();
    }

    private static T WithinQueryTime<T>(Func<CancellationToken, T> work)
    {
        using var patience = new CancellationTokenSource(QueryTime);
        try
        {
            return work(patience.Token);
        }
        catch (OperationCanceledException) when (patience.IsCancellationRequested)
        {
            throw new RefusalException(
                Refusal.Invalid,
                $"The query took over {QueryTime.TotalSeconds} s. "
                + "Ask for less, or run it with evt on your own machine.");
        }
    }

    private static async Task<T> InTurnAsync<T>(SemaphoreSlim turns, Func<T> work)
    {
        await turns.WaitAsync().ConfigureAwait(false);
        try
        {
            return await OnOwnThread(work).ConfigureAwait(false);
        }
        finally
        {
            turns.Release();
        }
    }
}
