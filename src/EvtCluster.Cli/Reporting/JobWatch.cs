using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Cli.Reporting;

/// <summary>
/// Waits for jobs, and shows their progress on standard error: one line that is rewritten, or in a log a line for each
/// step.
/// </summary>
internal static class JobWatch
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(100);

    public static async Task<Job[]> UntilEndedAsync(
        Job[] jobs, Func<Job, Task<Job>> status, CancellationToken cancellation)
    {
        var (shown, shownCells) = ("", "");
        while (true)
        {
            var cells = string.Join(
                ", ", jobs.Select(job => $"{OptionText.Name(job.Kind)} {job.Finished}/{job.Total}"));
            var waiting = jobs.Any(job => job.State == JobState.Running)
                ? null
                : jobs.Select(job => job.Waiting).FirstOrDefault(why => why is not null);
            var left = jobs.Max(job => job.SecondsLeft) is { } seconds
                ? $" About {Math.Ceiling(seconds):0} s left."
                : "";
            var line = Terminal.Printable($"Cells: {cells}.{left} {waiting}".TrimEnd());
            if (!Console.IsErrorRedirected)
            {
                Console.Error.Write($"\r{line.PadRight(shown.Length)}");
            }
            else if (cells + waiting != shownCells)
            {
                Console.Error.WriteLine(line);
            }

            (shown, shownCells) = (line, cells + waiting);
            if (jobs.All(job => job.HasEnded))
            {
                Console.Error.Write(Console.IsErrorRedirected ? "" : "\n");
                return jobs;
            }

            await Task.Delay(Period, cancellation);
            jobs = await Task.WhenAll(jobs.Select(job => job.HasEnded ? Task.FromResult(job) : status(job)));
        }
    }

    /// <summary>Fails the command for a job that ended without all its cells.</summary>
    public static void RequireCompleted(Job job)
    {
        if (job.State != JobState.Completed)
        {
            throw new InvalidOperationException(
                $"The {OptionText.Name(job.Kind)} {job.Id} has {job.Finished} of its {job.Total} cells. "
                    + (job.Failures is [var first, ..]
                        ? $"The cell '{first.Cell}' failed: {first.Reason}"
                        : "It was cancelled."));
        }
    }
}
