using EvtCluster.Extremes.Numerics;
using MathNet.Numerics;

namespace EvtCluster.Extremes.Margins;

/// <summary>The generalised extreme value law of a block's maximum: P(X ≤ x) = exp(-(1 + ξ(x - μ)/σ)^(-1/ξ)).</summary>
public sealed record Gev : ITailDistribution
{
    // Beyond this Gumbel variate t, the tail 1 - exp(-e^-t) equals e^-t to the last digit.
    internal const double FarTail = 40;

    // ζ(2), ζ(3), ..: the coefficients of ln Γ(1 - ξ) = γξ + Σ ζ(k) ξ^k / k.
    private static ReadOnlySpan<double> Zeta =>
    [
        1.6449340668482264,
        1.2020569031595942,
        1.0823232337111381,
        1.03692775514337,
        1.0173430619844492,
        1.008349277381923,
        1.0040773561979444,
    ];

    /// <summary>The law with location μ, scale σ > 0 and shape ξ, which is positive for a heavy tail.</summary>
    /// <exception cref="InputException">A parameter is not finite, or the scale is not positive.</exception>
    public Gev(double location, double scale, double shape)
    {
        Parameter.Check("GEV law", location, scale, shape);
        (Location, Scale, Shape) = (location, scale, shape);
    }

    /// <inheritdoc/>
    public double Location { get; }

    /// <inheritdoc/>
    public double Scale { get; }

    /// <inheritdoc/>
    public double Shape { get; }

    /// <inheritdoc/>
    public double Density(double x) => Math.Exp(LogDensity(x));

    /// <inheritdoc/>
    public double LogDensity(double x)
    {
        var t = ToGumbel(x);
        return double.IsInfinity(t) ? double.NegativeInfinity : -Math.Log(Scale) - ((1 + Shape) * t) - Math.Exp(-t);
    }

    /// <inheritdoc/>
    public double Cdf(double x) => Math.Exp(LogCdf(x));

    /// <inheritdoc/>
    public double LogCdf(double x) => -Math.Exp(-ToGumbel(x));

    /// <inheritdoc/>
    public double Survival(double x) => -Precise.Expm1(LogCdf(x));

    /// <inheritdoc/>
    public double LogSurvival(double x)
    {
        var t = ToGumbel(x);
        return t > FarTail ? -t : LogProbability.Complement(-Math.Exp(-t));
    }

    /// <inheritdoc/>
    public double Quantile(double probability) => FromGumbel(-Math.Log(-Math.Log(Parameter.Probability(probability))));

    /// <inheritdoc/>
    public double TailQuantile(double tail) => LogTailQuantile(Math.Log(Parameter.Probability(tail)));

    /// <inheritdoc/>
    public double LogTailQuantile(double logTail) => FromGumbel(GumbelVariate(logTail));

    /// <inheritdoc/>
    public double ValueAtRisk(Level level) => FromGumbel(-Math.Log(Rate(level)));

    /// <inheritdoc/>
    public double ExpectedShortfall(Level level) => Location + (Scale * StandardShortfall(Shape, Rate(level)));

    /// <inheritdoc/>
    public double Mean() =>
        Shape >= 1 ? double.PositiveInfinity : Location + (Scale * Precise.ScaledExpm1(Shape, LogGammaSlope(Shape)));

    /// <inheritdoc/>
    public double Variance()
    {
        if (Shape >= 0.5)
        {
            return double.PositiveInfinity;
        }

        // (ln Γ(1 - 2ξ) - 2 ln Γ(1 - ξ)) / ξ², whose linear terms cancel.
        var curvature = Math.Abs(Shape) < 0.005
            ? (4 * ZetaSeries(2 * Shape)) - (2 * ZetaSeries(Shape))
            : 2 * (LogGammaSlope(2 * Shape) - LogGammaSlope(Shape)) / Shape;
        return Scale * Scale * Math.Exp(
            2 * Shape * LogGammaSlope(Shape)) * Precise.ScaledExpm1(Shape * Shape, curvature);
    }

    /// <inheritdoc/>
    public double Sample(SeededRandom random) => FromGumbel(-Math.Log(random.NextExponential()));

    /// <summary>
    /// The law of the maximum of a positive number of independent blocks; a fraction gives that of a part of a block.
    /// </summary>
    public Gev OverBlocks(double blocks) => new(FromGumbel(Math.Log(blocks)), Scale * Math.Pow(blocks, Shape), Shape);

    /// <summary>
    /// The standard Gumbel variate with the same rank as <paramref name="x"/>: the logarithm of the unit Fréchet one.
    /// </summary>
    internal double ToGumbel(double x)
    {
        var z = (x - Location) / Scale;
        return Shape * z <= -1 ? double.CopySign(double.PositiveInfinity, z) : Precise.ScaledLog1p(Shape, z);
    }

    internal double FromGumbel(double t) => Location + (Scale * Precise.ScaledExpm1(Shape, t));

    /// <summary>The standard Gumbel variate that is exceeded with probability e^logTail.</summary>
    internal static double GumbelVariate(double logTail) =>
        logTail < -FarTail ? -logTail : -Math.Log(-LogProbability.Complement(logTail));

    /// <summary>-ln q, from whichever of the level and its tail is the more precise.</summary>
    internal static double Rate(Level level) => level.Tail < 0.5 ? -Precise.Log1p(-level.Tail) : -Math.Log(level.Value);

    /// <summary>The ES of GEV(0, 1, shape) at the level e^-rate.</summary>
    internal static double StandardShortfall(double shape, double rate)
    {
        if (shape >= 1)
        {
            return double.PositiveInfinity;
        }

        // The incomplete gamma function's series, less its value at shape 0 term by term, so that nothing cancels
        // there.
        double sum = 0, mass = 0, weight = 1, exponent = -Math.Log(rate);
        for (var n = 1; n <= rate || weight > 1e-18 * mass; n++)
        {
            weight *= n == 1 ? rate * Math.Exp(-rate) : rate / n;
            exponent += Precise.ScaledLog1p(-shape, 1.0 / n);
            sum += weight * Precise.ScaledExpm1(shape, exponent);
            mass += weight;
        }

        return sum / mass;
    }

    /// <summary>ln Γ(1 - ξ) / ξ, which is Euler's constant at 0.</summary>
    internal static double LogGammaSlope(double shape) =>
        Math.Abs(shape) < 0.01
            ? Constants.EulerMascheroni + (shape * ZetaSeries(shape))
            : SpecialFunctions.GammaLn(1 - shape) / shape;

    private static double ZetaSeries(double x)
    {
        var sum = 0.0;
        for (var i = Zeta.Length - 1; i >= 0; i--)
        {
            sum = (sum * x) + (Zeta[i] / (i + 2));
        }

        return sum;
    }
}
