using Microsoft.Extensions.Logging;

namespace EvtCluster.Grains.Silos;

internal static partial class GrainLog
{
    /// <summary>
    /// Runs work that no caller waits for. Its owner's next reminder or poll repeats it, so a failure is only logged.
    /// </summary>
    public static void InBackground(this ILogger log, string what, Task work) => _ = work.ContinueWith(
        failed => log.WillRetry(what, failed.Exception!.GetBaseException().Message),
        CancellationToken.None,
        TaskContinuationOptions.OnlyOnFaulted,
        TaskScheduler.Default);

    [LoggerMessage(LogLevel.Warning, "{What} failed and will be tried again: {Reason}")]
    public static partial void WillRetry(this ILogger log, string what, string reason);

    [LoggerMessage(LogLevel.Warning, "Cell {Index} of job {Job} failed on {Worker}")]
    public static partial void CellFailed(this ILogger log, Exception fault, int index, string job, string worker);

    [LoggerMessage(LogLevel.Information, "{Kind} {Job} of portfolio {Portfolio} ended: {State}")]
    public static partial void JobEnded(
        this ILogger log, Contracts.JobKind kind, string job, string portfolio, Contracts.JobState state);
}
