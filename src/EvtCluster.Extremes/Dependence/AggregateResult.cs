using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Dependence;

/// <summary>The tail of the sum of the events' largest losses, in loss units.</summary>
public sealed record AggregateResult
{
    /// <summary>The mean number of events above the threshold.</summary>
    public required double ExpectedCount { get; init; }

    /// <summary>The VaR, to within about <see cref="Resolution"/>.</summary>
    public required double ValueAtRisk { get; init; }

    /// <summary>
    /// The step of the grid that the sum's law was computed on. The error of the ES is of second order in it.
    /// </summary>
    public required double Resolution { get; init; }

    /// <summary>Null where it is infinite.</summary>
    public double? ExpectedShortfall { get; init; }

    /// <summary>The ES plus δ over the tail probability; null without a budget, or where it is infinite.</summary>
    public double? RobustExpectedShortfall { get; init; }

    /// <inheritdoc cref="JointModel.Block"/>
    public BlockSize? Block { get; init; }

    /// <inheritdoc cref="JointModel.NextBlock"/>
    public NextBlock? NextBlock { get; init; }

    /// <inheritdoc cref="JointModel.Unit"/>
    public string? Unit { get; init; }

    /// <summary>The question.</summary>
    public required AggregateOptions Options { get; init; }

    /// <summary>Why a figure is null.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}
