namespace EvtCluster.Extremes.Margins;

/// <summary>The standard errors of a fit's parameters.</summary>
public sealed record StandardErrors
{
    /// <summary>In loss units; null for a threshold, which is chosen and not estimated.</summary>
    public double? Location { get; init; }

    /// <summary>In loss units.</summary>
    public double Scale { get; init; }

    /// <summary>Without a unit.</summary>
    public double Shape { get; init; }
}
