using EvtCluster.Contracts;

namespace EvtCluster.Grains.Jobs;

/// <summary>The coordinator grain as the launcher, the dispatcher and workers see it.</summary>
[Alias("evt.job-control")]
internal interface IJobControl : IGrainWithStringKey
{
    /// <summary>Stores and queues the job. If one has this id already, that one is returned.</summary>
    [Alias("Start")]
    Task<Job> StartAsync(Job job);

    [Alias("LeaseCells")]
    Task<CellOffer> LeaseAsync(string worker);

    /// <returns>False once none of the cells is wanted.</returns>
    [Alias("RenewCells")]
    Task<bool> RenewAsync(int[] indexes, string worker);

    /// <summary>Ends a lease, and returns once its results are durable. A cell's second result is dropped.</summary>
    [Alias("Deliver")]
    Task DeliverAsync(LeaseOutcome outcome);

    [Alias("Erase")]
    Task EraseAsync();
}

/// <param name="Lease">Null if no cell is free.</param>
[GenerateSerializer, Immutable, Alias("evt.cell-offer")]
internal sealed record CellOffer([property: Id(0)] CellLease? Lease, [property: Id(1)] bool JobHasEnded);

/// <param name="Indexes">One cell, or several to be computed in turn for about the slice.</param>
/// <param name="Slice">How long several should take.</param>
[GenerateSerializer, Immutable, Alias("evt.cells-lease")]
internal sealed record CellLease(
    [property: Id(0)] JobReference Job,
    [property: Id(1)] string Portfolio,
    [property: Id(2)] int[] Indexes,
    [property: Id(3)] string? TraceParent,
    [property: Id(4)] TimeSpan Slice);

/// <param name="Undone">The lease's other cells, which go back to the queue.</param>
/// <param name="Failure">Why the first of those failed. Null if the worker merely stopped, which is not a try.</param>
[GenerateSerializer, Immutable, Alias("evt.lease-outcome")]
internal sealed record LeaseOutcome(
    [property: Id(0)] string Worker,
    [property: Id(1)] CellResult[] Results,
    [property: Id(2)] int[] Undone,
    [property: Id(3)] string? Failure);
