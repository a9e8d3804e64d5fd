namespace EvtCluster.Extremes.Margins;

/// <summary>How a law's parameters are estimated.</summary>
public enum FitMethod
{
    /// <summary>
    /// Maximum likelihood, with a shape above -1. Where it has no interior maximum, L-moments take over with a warning.
    /// </summary>
    Mle,

    /// <summary>
    /// Probability-weighted moments, which work from two exceedances. For a GEV law they are the L-moments.
    /// </summary>
    Pwm,

    /// <summary>L-moments: the unbiased weighted moments. Like them, they cannot give a shape of 1 or more.</summary>
    LMoments,
}
