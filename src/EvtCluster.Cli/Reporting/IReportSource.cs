using EvtCluster.Contracts;

namespace EvtCluster.Cli.Reporting;

/// <summary>Where a report is computed: in a silo of this process, or on a running cluster.</summary>
internal interface IReportSource : IAsyncDisposable
{
    /// <summary>Stores the data and the portfolio, and gives its risk once it is fitted.</summary>
    Task<PortfolioRisk> FitAsync(string portfolio, PortfolioDefinition definition, DatasetUpload data);

    /// <summary>Starts the job, or takes up the same one where it stopped. Only a sweep has a grid.</summary>
    Task<Job> StartAsync(string portfolio, JobKind kind, SweepRequest grid);

    Task<Job> StatusAsync(Job job);

    Task<JobResult> ResultAsync(Job job);

    Task<string> ReportAsync(JobResult sweep);
}
