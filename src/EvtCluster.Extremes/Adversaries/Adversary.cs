namespace EvtCluster.Extremes.Adversaries;

/// <summary>What an adversary may change in a joint model. Each may do all that the ones before it may.</summary>
public enum Adversary
{
    /// <summary>The dependence only: every position keeps its own law.</summary>
    FixedMargins,

    /// <summary>
    /// The dependence and the margins, so long as the law stays max-stable with the same tail shapes.
    /// </summary>
    MaxStable,

    /// <summary>Anything.</summary>
    Unconstrained,
}
