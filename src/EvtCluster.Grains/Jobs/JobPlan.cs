using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;

namespace EvtCluster.Grains.Jobs;

/// <summary>
/// How a job splits into cells. A cell is a pure function of the snapshot, the job's parameters and its index.
/// </summary>
internal abstract class JobPlan
{
    public abstract int Count { get; }

    public virtual bool NeedsWorker(int index) => true;

    public abstract string Describe(int index);

    public abstract CellOutcome Compute(int index, CellTools tools);

    /// <summary>Computes cells that need no worker, all at once.</summary>
    public virtual Task<JobCell[]> SolveAsync(int[] indexes) => Task.FromResult<JobCell[]>([]);

    /// <summary>Draws the conclusion from all cells, for jobs that have one.</summary>
    /// <exception cref="InputException">The cells allow none.</exception>
    public virtual Task<JobVerdict?> ConcludeAsync(IReadOnlyList<JobCell> cells) => Task.FromResult<JobVerdict?>(null);
}

/// <summary>What a worker lends to a cell.</summary>
internal sealed record CellTools(
    Func<TrainingEngine, IAdversaryEngine> Engine, IProgress<double> Progress, CancellationToken Cancellation);
