using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Robustness;

/// <summary>How the distance between two laws is measured.</summary>
public enum BallKind
{
    /// <summary>Rényi divergence, which reweights outcomes. Order 1 is Kullback-Leibler.</summary>
    Renyi,

    /// <summary>Transport cost, which moves outcomes; in loss units.</summary>
    Wasserstein,
}

/// <summary>
/// All laws within a distance δ of a reference law. Its figures are the worst over them: the reference's own at δ = 0.
/// </summary>
public abstract class Ball
{
    private protected Ball(double delta) => Delta = delta >= 0 && double.IsFinite(delta)
        ? delta
        : throw new InputException(
            FormattableString.Invariant($"`delta` is {delta}. Give a radius of 0 or more, such as 0.01."));

    /// <summary>The radius.</summary>
    public double Delta { get; }

    /// <summary>The greatest probability of a loss above <paramref name="loss"/>.</summary>
    public abstract double TailProbability(LossLaw law, double loss);

    /// <summary>The greatest VaR; +∞ where it is too large for a double.</summary>
    public abstract double ValueAtRisk(LossLaw law, Level level);

    /// <summary>The greatest expected shortfall; +∞ where the ball holds a law without a mean.</summary>
    public abstract double ExpectedShortfall(LossLaw law, Level level);

    internal static Ball Of(BallKind kind, double? order, double delta) =>
        kind == BallKind.Renyi ? new RenyiBall(order ?? RenyiBall.DefaultOrder, delta) : new TransportBall(delta);
}
