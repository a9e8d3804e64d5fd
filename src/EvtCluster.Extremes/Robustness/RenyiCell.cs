namespace EvtCluster.Extremes.Robustness;

/// <summary>
/// The worst case at one level in one Rényi ball. Figures are in loss units; an infinite one is null, with a warning.
/// </summary>
public sealed record RenyiCell
{
    /// <summary>The level of VaR and ES.</summary>
    public double Level { get; init; }

    /// <summary>The ball's order.</summary>
    public double Order { get; init; }

    /// <summary>The ball's radius.</summary>
    public double Delta { get; init; }

    /// <summary>The fitted model's ES.</summary>
    public double? Nominal { get; init; }

    /// <summary>The worst-case ES.</summary>
    public double? Value { get; init; }

    /// <summary>The fitted model's VaR.</summary>
    public double? NominalValueAtRisk { get; init; }

    /// <summary>The worst-case VaR.</summary>
    public double? ValueAtRisk { get; init; }

    /// <summary>Why a figure is null.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}
