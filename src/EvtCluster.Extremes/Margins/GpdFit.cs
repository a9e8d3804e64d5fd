using EvtCluster.Extremes.Margins.Fitting;

namespace EvtCluster.Extremes.Margins;

/// <summary>A generalised Pareto law fitted to the losses above a threshold.</summary>
public sealed record GpdFit
{
    /// <summary>The law of a loss given that it exceeds the threshold, which is the law's location.</summary>
    public required Gpd Distribution { get; init; }

    /// <summary>The method that gave it, which is not the one asked for after a fallback.</summary>
    public required FitMethod Method { get; init; }

    /// <summary>The number of losses fitted.</summary>
    public required int Exceedances { get; init; }

    /// <summary>
    /// Of the exceedances, in the data's unit; null when a moment fit leaves one outside the law's support.
    /// </summary>
    public double? LogLikelihood { get; init; }

    /// <summary>From the observed information; null for a moment fit.</summary>
    public StandardErrors? StandardErrors { get; init; }

    /// <summary>Empty when the fit is sound.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The data's own shape, where the law's was drawn towards a usual one.</summary>
    internal double? UnshrunkShape { get; init; }

    internal LikelihoodPeak? Peak { get; init; }
}
