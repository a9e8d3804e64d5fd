namespace EvtCluster.Extremes.Adversaries;

/// <summary>A proven bound on an adversary's worst ES at every budget δ: intercept + slope × δ.</summary>
/// <param name="Intercept">In loss units.</param>
/// <param name="Slope">The rise in the bound for each loss unit of budget; 0 or more.</param>
public sealed record CeilingLine(double Intercept, double Slope)
{
    /// <summary>The bound at a budget, in loss units.</summary>
    public double At(double delta) => Intercept + (Slope * delta);
}
