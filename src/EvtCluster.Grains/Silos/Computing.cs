using EvtCluster.Contracts;

namespace EvtCluster.Grains.Silos;

/// <summary>
/// Runs a frontend's arithmetic on threads of its own, so that Orleans' scheduler and the web server always have
/// theirs. The work must never wait for a client, and must stop when its token is cancelled.
/// </summary>
internal sealed class Computing
{
    public const int MaxWaitingQueries = 256;
    public static readonly int QueryThreads = Environment.ProcessorCount * 2;
    public static readonly TimeSpan QueryTime = TimeSpan.FromSeconds(60);

    private readonly FairTurns queries = new(() => QueryThreads, MaxWaitingQueries);

    public int RunningQueries => queries.Running;

    public static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Answers a question, within <see cref="QueryTime"/>.</summary>
    public Task<T> QueryAsync<T>(Asker asker, Func<CancellationToken, T> work) =>
        queries.RunAsync(asker, () => OnOwnThread(() => WithinQueryTime(work, asker.Cancellation)));

    private static T WithinQueryTime<T>(Func<CancellationToken, T> work, CancellationToken abandoned)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(abandoned);
        patience.CancelAfter(QueryTime);
        try
        {
            return work(patience.Token);
        }
        catch (OperationCanceledException) when (patience.IsCancellationRequested && !abandoned.IsCancellationRequested)
        {
            throw new RefusalException(
                Refusal.Invalid,
                $"The query took over {QueryTime.TotalSeconds} s. "
                + "Ask for less, or run it with evt on your own machine.");
        }
    }
}
