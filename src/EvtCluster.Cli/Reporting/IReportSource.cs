using EvtCluster.Contracts;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Cli.Reporting;

/// <summary>Where a report is computed: in a silo of this process, or on a running cluster.</summary>
internal interface IReportSource : IAsyncDisposable
{
    /// <summary>Stores the data and the portfolio, and returns once it is fitted.</summary>
    Task<Portfolio> FitAsync(ReportRequest request);

    Task<RiskResult> RiskAsync(string portfolio);

    /// <param name="flags">Those of <c>evt forecast</c>.</param>
    Task<ForecastResult> ForecastAsync(string portfolio, Dictionary<string, string> flags);

    /// <summary>Starts the job, or takes up the same one where it stopped.</summary>
    Task<Job> StartAsync(string portfolio, JobRequest job);

    Task<Job> StatusAsync(Job job);

    Task<JobResult> ResultAsync(Job job);

    /// <param name="flags">What the page is to show, as the report's route takes it.</param>
    Task<string> PageAsync(string portfolio, Dictionary<string, string> flags);
}
