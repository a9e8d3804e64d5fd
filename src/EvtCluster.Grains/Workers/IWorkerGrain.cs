namespace EvtCluster.Grains.Workers;

/// <summary>One device slot of one silo. The key is the silo's name, a slash, and the slot's number.</summary>
[Alias("evt.worker-grain")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>Starts taking cells, unless it is doing so already.</summary>
    [Alias("Start")]
    Task StartAsync();

    /// <summary>Hands back the cell in hand and takes no more.</summary>
    [Alias("Stop")]
    Task StopAsync();

    /// <summary>Runs a task at once, beside any cell in hand.</summary>
    [Alias("Run"), ResponseTimeout("00:15:00")]
    Task<T> RunAsync<T>(IWorkerTask<T> task, CancellationToken cancellation);

    [Alias("GetStatus")]
    Task<WorkerStatus> GetStatusAsync();
}

/// <param name="Job">Null while the worker is idle, as are the portfolio and the cell.</param>
/// <param name="Progress">The share of the cell that is done, from 0 to 1.</param>
/// <param name="CellsDone">Since the silo started.</param>
[GenerateSerializer, Immutable, Alias("evt.worker-status")]
internal sealed record WorkerStatus(
    [property: Id(0)] string Name,
    [property: Id(1)] string Device,
    [property: Id(2)] string? Job,
    [property: Id(3)] string? Portfolio,
    [property: Id(4)] string? Cell,
    [property: Id(5)] double Progress,
    [property: Id(6)] long CellsDone);
