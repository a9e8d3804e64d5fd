using EvtCluster.Contracts;
using EvtCluster.Extremes.Adversaries;

namespace EvtCluster.Grains.Jobs;

/// <summary>
/// How a job splits into cells. A cell is a pure function of the snapshot, the options and its index.
/// </summary>
internal abstract class JobPlan
{
    public abstract int Count { get; }

    /// <summary>Whether the cells must be drawn together by <see cref="Conclude"/>.</summary>
    public virtual bool HasVerdict => false;

    public abstract string Describe(int index);

    /// <summary>Computes a cell that takes a worker's slot.</summary>
    public abstract CellResult Compute(int index, CellTools tools);

    /// <summary>The cells that need no slot, in short batches that share their groundwork.</summary>
    public virtual IEnumerable<int[]> ClosedForms() => [];

    /// <summary>Computes one such batch, or a part of it.</summary>
    public virtual Task<CellResult[]> SolveAsync(int[] indexes, CancellationToken cancellation) =>
        throw new NotSupportedException($"{GetType().Name} has no closed forms.");

    /// <exception cref="Extremes.InputException">The cells allow no verdict.</exception>
    public virtual NamedJson Conclude(IReadOnlyList<JobCell> cells, CancellationToken cancellation) =>
        throw new NotSupportedException($"{GetType().Name} has no verdict.");
}

/// <summary>What a coordinator keeps of a plan. The plan holds the book, and a night has thousands waiting.</summary>
/// <param name="Cells">Each one's description.</param>
internal sealed record JobOutline(string[] Cells, int[][] ClosedForms, bool HasVerdict)
{
    public static JobOutline Of(JobPlan plan) =>
        new([.. Enumerable.Range(0, plan.Count).Select(plan.Describe)], [.. plan.ClosedForms()], plan.HasVerdict);
}

/// <summary>What a worker lends to a cell.</summary>
internal sealed record CellTools(
    Func<TrainingEngine, IAdversaryEngine> Engine, IProgress<double> Progress, CancellationToken Cancellation);

/// <param name="WorstModel">As JSON, which the coordinator stores unread and apart, since few want it.</param>
[GenerateSerializer, Immutable, Alias("evt.cell-result")]
internal sealed record CellResult(
    [property: Id(0)] int Index, [property: Id(1)] NamedJson Value, [property: Id(2)] byte[]? WorstModel = null)
{
    /// <summary>The time that it took on a worker's slot.</summary>
    [Id(3)]
    public double Seconds { get; init; }
}
