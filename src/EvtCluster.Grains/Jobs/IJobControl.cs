using EvtCluster.Contracts;

namespace EvtCluster.Grains.Jobs;

/// <summary>The coordinator grain as portfolios, the dispatcher and workers see it.</summary>
[Alias("evt.job-control")]
internal interface IJobControl : IGrainWithStringKey
{
    /// <summary>Stores and queues the job. If one has this id already, that one is returned.</summary>
    [Alias("Start")]
    Task<Job> StartAsync(Job job);

    [Alias("Lease")]
    Task<CellOffer> LeaseAsync(string worker);

    /// <returns>False once the cell is no longer wanted.</returns>
    [Alias("Renew")]
    Task<bool> RenewAsync(int index, string worker);

    /// <summary>Returns once the result is durable. A second result for the same cell is dropped.</summary>
    [Alias("Complete")]
    Task CompleteAsync(CellOutcome outcome);

    /// <param name="failure">
    /// Why the cell failed, or null if the worker merely cannot go on, which does not count as a try.
    /// </param>
    [Alias("Return")]
    Task ReturnAsync(int index, string worker, string? failure);

    [Alias("Erase")]
    Task EraseAsync();
}

/// <param name="Lease">Null if no cell is free.</param>
[GenerateSerializer, Immutable, Alias("evt.cell-offer")]
internal sealed record CellOffer([property: Id(0)] CellLease? Lease, [property: Id(1)] bool JobHasEnded);

[GenerateSerializer, Immutable, Alias("evt.cell-lease")]
internal sealed record CellLease(
    [property: Id(0)] string Job,
    [property: Id(1)] DateTimeOffset JobCreatedAt,
    [property: Id(2)] string Portfolio,
    [property: Id(3)] int Index,
    [property: Id(4)] string Label,
    [property: Id(5)] string? TraceParent);
