using EvtCluster.Extremes.Margins.Laws;

namespace EvtCluster.Extremes.Margins;

/// <summary>The whole law of a loss: what VaR and ES are read from, and what a ball of models surrounds.</summary>
public abstract class LossLaw
{
    private protected LossLaw()
    {
    }

    /// <summary>The tail's shape ξ; -∞ for a sample, which has no tail.</summary>
    internal abstract double Shape { get; }

    /// <summary>The law of a block's maximum.</summary>
    public static LossLaw Of(Gev law) => new MaximumLaw(law);

    /// <summary>A law that is all generalised Pareto.</summary>
    public static LossLaw Of(Gpd law) => new PeaksLaw([], 1, law);

    /// <summary>
    /// The losses as they are up to the threshold, which is the location of <paramref name="tail"/>, and that law above
    /// it.
    /// </summary>
    /// <exception cref="InputException">A loss is not finite, or none exceeds the threshold.</exception>
    public static LossLaw Of(ReadOnlySpan<double> losses, Gpd tail) => PeaksLaw.Splice(losses, tail);

    /// <summary>The losses as they are, each equally likely: historical simulation.</summary>
    /// <exception cref="InputException">There is no loss, or one is not finite.</exception>
    public static LossLaw Empirical(ReadOnlySpan<double> losses) => SampleLaw.Sort(losses);

    /// <summary>P(X > x).</summary>
    public double Survival(double x) => Math.Exp(LogSurvival(x));

    /// <summary>The least loss that is exceeded with at most the level's tail probability.</summary>
    public virtual double ValueAtRisk(Level level) => LogTailQuantile(Math.Log(level.Tail));

    /// <summary>The mean of the quantiles above the level; +∞ for a shape of 1 or more.</summary>
    public abstract double ExpectedShortfall(Level level);

    internal abstract double LogSurvival(double x);

    internal abstract double LogTailQuantile(double logTail);

    /// <summary>The integral of the survival function between two finite losses, the lower first.</summary>
    internal abstract double SurvivalIntegral(double from, double to);

    /// <summary>
    /// A quantile's place on an axis that rises with the loss, and still tells apart losses that round to the law's
    /// end.
    /// </summary>
    internal abstract double Place(double logTail);

    /// <summary>
    /// Fills the nodes with the law of (X - z)⁺, where z is the loss at a <see cref="Place"/>, and returns z.
    /// </summary>
    internal abstract double Excess(double place, ExcessNodes nodes);
}
