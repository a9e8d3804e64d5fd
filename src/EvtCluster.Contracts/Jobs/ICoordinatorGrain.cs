namespace EvtCluster.Contracts;

/// <summary>
/// One sweep, backtest or calibration. The key is the job's id, which the portfolio grain gives when it starts one.
/// </summary>
[Alias("evt.coordinator-grain")]
public interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>How far it is. This is cheap enough to poll.</summary>
    [Alias("GetStatus")]
    Task<Job> GetStatusAsync();

    /// <summary>The status with every result so far.</summary>
    [Alias("GetResult")]
    Task<JobResult> GetResultAsync();

    /// <summary>Stops the job and keeps its finished cells.</summary>
    [Alias("Cancel")]
    Task<Job> CancelAsync(string by);

    /// <summary>Queues the failed cells again, and resumes a cancelled job.</summary>
    [Alias("Retry")]
    Task<Job> RetryAsync(string by);
}
