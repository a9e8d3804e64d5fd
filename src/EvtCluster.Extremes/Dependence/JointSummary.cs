using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Dependence;

/// <summary>What a joint model says about its assets, in figures that a person can read.</summary>
public sealed record JointSummary
{
    /// <summary>The assets.</summary>
    public required IReadOnlyList<string> Names { get; init; }

    /// <summary>The law of each one's block maximum.</summary>
    public required IReadOnlyList<Gev> Margins { get; init; }

    /// <summary>The block, where the model knows it.</summary>
    public BlockSize? Block { get; init; }

    /// <inheritdoc cref="JointModel.NextBlock"/>
    public NextBlock? NextBlock { get; init; }

    /// <inheritdoc cref="JointModel.By"/>
    public string? By { get; init; }

    /// <inheritdoc cref="JointModel.Unit"/>
    public string? Unit { get; init; }

    /// <inheritdoc cref="JointModel.AtomCount"/>
    public required int Atoms { get; init; }

    /// <inheritdoc cref="DependenceLaw.ExtremalCoefficient"/>
    public required double ExtremalCoefficient { get; init; }

    /// <summary>
    /// For each pair, the chance that one is extreme given that the other is. The pair's extremal coefficient is 2 less
    /// this.
    /// </summary>
    public required double[][] TailDependence { get; init; }

    /// <summary>The share of crashes in which an asset is alone.</summary>
    public required double LoneShare { get; init; }

    /// <summary>The ten groups of two or more assets with the largest shares.</summary>
    public required IReadOnlyList<CrashGroup> Groups { get; init; }

    /// <summary>Says so where the groups come from an approximation.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Reads the figures from a model.</summary>
    public static JointSummary Of(JointModel model) => new()
    {
        Names = model.Names,
        Margins = model.Margins,
        Block = model.Block,
        NextBlock = model.NextBlock,
        By = model.By,
        Unit = model.Unit,
        Atoms = model.AtomCount,
        ExtremalCoefficient = model.Dependence.ExtremalCoefficient(),
        TailDependence = model.TailDependence(),
        LoneShare = CrashGroup.LoneShare(model),
        Groups = CrashGroup.Largest(model),
        Warnings = model.AtomWarnings,
    };
}
