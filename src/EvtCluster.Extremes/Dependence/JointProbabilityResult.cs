using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Dependence;

/// <summary>The chance of a joint event under a model, and in the worst case near it.</summary>
public sealed record JointProbabilityResult
{
    /// <summary>
    /// Over the query's horizon; null where the condition cannot happen or no simulated block met the event.
    /// </summary>
    public double? Probability { get; init; }

    /// <summary>That of a simulated probability; null where it is exact.</summary>
    public double? StandardError { get; init; }

    /// <summary>The mean number of single events in the set, for any, together and total without a condition.</summary>
    public double? ExpectedCount { get; init; }

    /// <summary>Within the budget: the least CDF for below, else the greatest probability.</summary>
    public double? RobustProbability { get; init; }

    /// <summary>The greatest mean number within the budget.</summary>
    public double? RobustExpectedCount { get; init; }

    /// <inheritdoc cref="JointModel.Block"/>
    public BlockSize? Block { get; init; }

    /// <inheritdoc cref="JointModel.NextBlock"/>
    public NextBlock? NextBlock { get; init; }

    /// <inheritdoc cref="JointModel.Unit"/>
    public string? Unit { get; init; }

    /// <summary>The question.</summary>
    public required JointQuery Options { get; init; }

    /// <summary>Why a figure is null or approximate.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}
