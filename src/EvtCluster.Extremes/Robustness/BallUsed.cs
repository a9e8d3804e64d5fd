namespace EvtCluster.Extremes.Robustness;

/// <summary>The ball behind a result's robust figures, with automatic choices resolved.</summary>
public sealed record BallUsed
{
    /// <summary>How distance is measured.</summary>
    public BallKind Kind { get; init; }

    /// <summary>A Rényi ball's order; null for a transport ball.</summary>
    public double? Order { get; init; }

    /// <summary>The radius: without a unit for a Rényi ball, in loss units for a transport ball.</summary>
    public double Delta { get; init; }

    /// <summary>
    /// The shape of a Rényi ball's worst-case tail; null for a transport ball, and where it is infinite.
    /// </summary>
    public double? TailIndex { get; init; }

    /// <summary>The evidence for a radius estimated from the data.</summary>
    public DivergenceEstimate? Estimate { get; init; }

    /// <summary>The evidence for an order chosen by cross-validation.</summary>
    public OrderValidation? Validation { get; init; }

    /// <summary>The ball itself, for further worst cases.</summary>
    public Ball ToBall() => Ball.Of(Kind, Order, Delta);
}

/// <summary>A nearest-neighbour estimate of the Rényi divergence of the data from the fitted law.</summary>
/// <param name="Value">The estimate, which noise can make negative.</param>
/// <param name="StandardError">Its standard error.</param>
/// <param name="Upper">Its one-sided 95% upper bound, at least 0.</param>
/// <param name="Neighbours">Which nearest neighbour was used.</param>
public sealed record DivergenceEstimate(double Value, double StandardError, double Upper, int Neighbours);

/// <summary>
/// How cross-validation chose an order: the largest whose robust VaR covers the whole sample's quantile in every batch.
/// </summary>
/// <param name="Level">The level of that quantile.</param>
/// <param name="Quantile">The quantile, in the unit of the fitted values.</param>
/// <param name="Batches">The number of random batches.</param>
/// <param name="BatchSize">The values in each.</param>
/// <param name="Covering">The batches that cover the quantile at the order chosen.</param>
public sealed record OrderValidation(double Level, double Quantile, int Batches, int BatchSize, int Covering);
