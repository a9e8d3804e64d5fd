using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Dependence;

/// <summary>A joint model, with what the data says beside it.</summary>
public sealed record JointFit
{
    /// <summary>The fitted model.</summary>
    public required JointModel Model { get; init; }

    /// <summary>The number of blocks that it was fitted to.</summary>
    public required int Blocks { get; init; }

    /// <summary>The block that was used.</summary>
    public required BlockSize Block { get; init; }

    /// <summary>
    /// Each block's observed stress loss, oldest first: the sum of the positions' maxima. In a filtered fit each
    /// maximum is first brought to the latest volatility, so that these compare with the model.
    /// </summary>
    public required IReadOnlyList<double> StressLosses { get; init; }

    /// <summary>
    /// Each pair's tail dependence by the CFG estimator; null above 100 assets, where it would dwarf the rest.
    /// </summary>
    public double[][]? DataTailDependence { get; init; }

    /// <summary>The extremal coefficient of all the assets by the CFG estimator.</summary>
    public double DataExtremalCoefficient { get; init; }

    /// <summary>The options that repeat the fit.</summary>
    public required JointFitOptions Options { get; init; }

    /// <summary>Empty when the fit is sound.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}
