using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Margins;

/// <summary>The generalised Pareto law of a loss above a threshold u: P(X > x) = (1 + ξ(x - u)/σ)^(-1/ξ).</summary>
public sealed record Gpd : ITailDistribution
{
    /// <summary>
    /// The law that starts at <paramref name="location"/>, with scale σ > 0 and shape ξ, positive for a heavy tail.
    /// </summary>
    /// <exception cref="InputException">A parameter is not finite, or the scale is not positive.</exception>
    public Gpd(double location, double scale, double shape)
    {
        Parameter.Check("generalised Pareto law", location, scale, shape);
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
        var logTail = LogSurvival(x);
        return x < Location || double.IsInfinity(logTail)
            ? double.NegativeInfinity
            : ((1 + Shape) * logTail) - Math.Log(Scale);
    }

    /// <inheritdoc/>
    public double Cdf(double x) => -Precise.Expm1(LogSurvival(x));

    /// <inheritdoc/>
    public double LogCdf(double x) => LogProbability.Complement(LogSurvival(x));

    /// <inheritdoc/>
    public double Survival(double x) => Math.Exp(LogSurvival(x));

    /// <inheritdoc/>
    public double LogSurvival(double x)
    {
        var z = Math.Max(0, (x - Location) / Scale);
        return Shape * z <= -1 ? double.NegativeInfinity : -Precise.ScaledLog1p(Shape, z);
    }

    /// <inheritdoc/>
    public double Quantile(double probability) => LogTailQuantile(Precise.Log1p(-Parameter.Probability(probability)));

    /// <inheritdoc/>
    public double TailQuantile(double tail) => LogTailQuantile(Math.Log(Parameter.Probability(tail)));

    /// <inheritdoc/>
    public double LogTailQuantile(double logTail) => Location + (Scale * Precise.ScaledExpm1(Shape, -logTail));

    /// <inheritdoc/>
    public double ValueAtRisk(Level level) => level.Tail < 0.5 ? TailQuantile(level.Tail) : Quantile(level.Value);

    /// <inheritdoc/>
    public double ExpectedShortfall(Level level) => Location + (Scale * StandardShortfall(Shape, Math.Log(level.Tail)));

    /// <inheritdoc/>
    public double Mean() => Location + (Scale * StandardShortfall(Shape, 0));

    /// <inheritdoc/>
    public double Variance() =>
        Shape >= 0.5 ? double.PositiveInfinity : Scale * Scale / ((1 - Shape) * (1 - Shape) * (1 - (2 * Shape)));

    /// <inheritdoc/>
    public double Sample(SeededRandom random) => LogTailQuantile(-random.NextExponential());

    /// <summary>The ES of GPD(0, 1, shape) at the tail e^logTail.</summary>
    internal static double StandardShortfall(double shape, double logTail) =>
        shape >= 1 ? double.PositiveInfinity : (1 + Precise.ScaledExpm1(shape, -logTail)) / (1 - shape);
}
