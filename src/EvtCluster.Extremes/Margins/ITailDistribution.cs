namespace EvtCluster.Extremes.Margins;

/// <summary>
/// A law of extreme losses. Probabilities near 1 are carried as their tails, so that they keep their digits.
/// </summary>
public interface ITailDistribution
{
    /// <summary>Where the law sits, in loss units.</summary>
    double Location { get; }

    /// <summary>Its spread, in loss units; positive.</summary>
    double Scale { get; }

    /// <summary>
    /// ξ: positive for a heavy tail, negative for a bounded one. SciPy's <c>genextreme</c> uses the opposite sign.
    /// </summary>
    double Shape { get; }

    /// <summary>The probability density; 0 outside the support.</summary>
    double Density(double x);

    /// <summary>The logarithm of the density; -∞ outside the support.</summary>
    double LogDensity(double x);

    /// <summary>P(X ≤ x).</summary>
    double Cdf(double x);

    /// <summary>ln P(X ≤ x).</summary>
    double LogCdf(double x);

    /// <summary>P(X > x).</summary>
    double Survival(double x);

    /// <summary>ln P(X > x), finite even where the probability itself underflows.</summary>
    double LogSurvival(double x);

    /// <summary>
    /// The loss that is not exceeded with a probability in [0, 1]; 0 and 1 give the ends of the support.
    /// </summary>
    double Quantile(double probability);

    /// <summary>The loss that is exceeded with probability <paramref name="tail"/>, in [0, 1].</summary>
    double TailQuantile(double tail);

    /// <summary>The loss that is exceeded with probability e^<paramref name="logTail"/>.</summary>
    double LogTailQuantile(double logTail);

    /// <summary>The quantile at a level.</summary>
    double ValueAtRisk(Level level);

    /// <summary>The mean loss beyond the VaR; +∞ for a shape of 1 or more.</summary>
    double ExpectedShortfall(Level level);

    /// <summary>The mean; +∞ for a shape of 1 or more.</summary>
    double Mean();

    /// <summary>The variance; +∞ for a shape of 1/2 or more.</summary>
    double Variance();

    /// <summary>One draw.</summary>
    double Sample(SeededRandom random);
}
