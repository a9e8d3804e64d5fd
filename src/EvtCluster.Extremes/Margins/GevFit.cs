using EvtCluster.Extremes.Margins.Fitting;

namespace EvtCluster.Extremes.Margins;

/// <summary>A GEV law fitted to block maxima.</summary>
public sealed record GevFit
{
    /// <summary>The fitted law.</summary>
    public required Gev Distribution { get; init; }

    /// <summary>The method that gave it, which is not the one asked for after a fallback.</summary>
    public required FitMethod Method { get; init; }

    /// <summary>In the data's unit; null when a moment fit leaves a maximum outside the law's support.</summary>
    public double? LogLikelihood { get; init; }

    /// <summary>From the observed information; null for a moment fit.</summary>
    public StandardErrors? StandardErrors { get; init; }

    /// <summary>Empty when the fit is sound.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    internal LikelihoodPeak? Peak { get; init; }
}
