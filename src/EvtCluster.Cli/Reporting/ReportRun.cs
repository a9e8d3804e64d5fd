using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Jobs;
using EvtCluster.Server.Views;

namespace EvtCluster.Cli.Reporting;

/// <summary>
/// A finished report. A part that the data does not allow is null, and <see cref="LeftOut"/> says why.
/// </summary>
internal sealed record FinishedReport
{
    public required Portfolio Portfolio { get; init; }

    public required RiskResult Risk { get; init; }

    public ForecastResult? Forecast { get; init; }

    /// <summary>It always has a sweep.</summary>
    public required ModelJobs LongRun { get; init; }

    public required ModelJobs NextBlock { get; init; }

    /// <summary>That of the portfolio's own tail model.</summary>
    public JobResult? Backtest { get; init; }

    public required string Page { get; init; }

    public required IReadOnlyList<Warning> LeftOut { get; init; }
}

/// <summary>Does a report's work, or takes it up where an earlier run stopped.</summary>
internal sealed class ReportRun(IReportSource source, ReportRequest request)
{
    private readonly List<Warning> leftOut = [];
    private readonly List<Job> started = [];

    private string Name => request.Portfolio;

    public async Task<FinishedReport> FinishAsync(CancellationToken cancellation)
    {
        var portfolio = await source.FitAsync(request);
        var sweep = await source.StartAsync(Name, JobRequest.Of(request.Grid));
        started.Add(sweep);
        var hasAdversaries = sweep.Grid is { Adversaries: [_, ..], Deltas: [_, ..] };

        // The next block's figures are a part of the forecast, and rest on the same volatilities.
        var nextSweep = hasAdversaries && portfolio.Forecast is not null
            ? await TryStartAsync(JobRequest.Of(request.Grid with { Filter = true, Orders = [] }), "next block's sweep")
            : null;
        var backtest = await TryStartAsync(JobRequest.Of(JobKind.Backtest), "backtest");
        var calibration = await TryStartAsync(JobRequest.Of(JobKind.Calibration), "calibration");
        var (nextBacktest, nextCalibration) = nextSweep is null ? (null, null) : (
            await TryStartAsync(OwnJobs.Request(JobKind.JointBacktest, nextBlock: true), "joint backtest"),
            await TryStartAsync(OwnJobs.Request(JobKind.Calibration, nextBlock: true), "next block's calibration"));
        var risk = await source.RiskAsync(Name);
        var forecast = await TryAsync(() => source.ForecastAsync(Name, request.ForecastFlags), "forecast");
        var results = await ResultsAsync(cancellation);
        var sweeps = string.Join(',', new[] { sweep, nextSweep }.OfType<Job>().Select(job => job.Id));
        return new FinishedReport
        {
            Portfolio = portfolio,
            Risk = risk,
            Forecast = forecast,
            LongRun = new ModelJobs(Of(sweep), Of(calibration), Backtest: null),
            NextBlock = new ModelJobs(Of(nextSweep), Of(nextCalibration), Of(nextBacktest)),
            Backtest = Of(backtest),
            Page = await source.PageAsync(Name, new(request.ForecastFlags) { ["sweeps"] = sweeps }),
            LeftOut = leftOut,
        };

        JobResult? Of(Job? job) => results.FirstOrDefault(result => result.Job.Id == job?.Id);
    }

    /// <summary>A sweep that fails fails the command, and any other job is only left out.</summary>
    private async Task<JobResult[]> ResultsAsync(CancellationToken cancellation)
    {
        var jobs = await JobWatch.UntilEndedAsync([.. started], source.StatusAsync, cancellation);
        foreach (var job in jobs.Where(job => job.State != JobState.Completed))
        {
            if (job.Kind == JobKind.Sweep)
            {
                JobWatch.RequireCompleted(job);
            }

            LeaveOut(job.Kind.Descriptor().Noun, job.Failures.FirstOrDefault()?.Reason);
        }

        return await Task.WhenAll(jobs.Select(source.ResultAsync));
    }

    private async Task<Job?> TryStartAsync(JobRequest asked, string what)
    {
        var job = await TryAsync(() => source.StartAsync(Name, asked), what);
        started.AddRange(job is null ? [] : [job]);
        return job;
    }

    // A series can be long enough for a fit, and too short to forecast or to walk forward through.
    private async Task<T?> TryAsync<T>(Func<Task<T>> part, string what)
        where T : class
    {
        try
        {
            return await part();
        }
        catch (InputException refusal)
        {
            LeaveOut(what, refusal.Message);
            return null;
        }
    }

    private void LeaveOut(string what, string? reason)
    {
        var code = what.Replace("'s", "", StringComparison.Ordinal).Replace(' ', '-');
        leftOut.Add(new Warning($"no-{code}", $"There is no {what}. {reason}"));
    }
}
