using EvtCluster.Extremes.Margins.Analysis;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Extremes.Margins.Intervals;

/// <summary>
/// Refits to samples of a fitted model. Only their parameters and figures are kept, since each law holds a whole
/// sample.
/// </summary>
internal sealed class Bootstrap
{
    private readonly List<ITailDistribution> refits = [];
    private readonly Dictionary<(Measure, Level), List<double>> figures = [];

    public Bootstrap(FittedLaw fit, IReadOnlyList<Level> levels, RiskOptions options, CancellationToken cancellation)
    {
        foreach (var level in levels)
        {
            (figures[(Measure.ValueAtRisk, level)], figures[(Measure.ExpectedShortfall, level)]) = ([], []);
        }

        var random = new SeededRandom(options.Seed, Streams.Bootstrap);
        for (int attempt = 0, fitted = 0; attempt < 4 * options.Resamples && fitted < options.Resamples; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (fit.Resample(random) is var (law, distribution))
            {
                fitted++;
                refits.AddRange(distribution is null ? [] : [distribution]);
                foreach (var ((measure, level), values) in figures)
                {
                    values.Add(FittedTail.Figure(law, measure, level));
                }
            }
        }
    }

    public IReadOnlyList<double> Of(Measure measure, Level level) => figures[(measure, level)];

    public IReadOnlyList<double> Of(Func<ITailDistribution, double> parameter) => [.. refits.Select(parameter)];

    public StandardErrors? StandardErrors(bool withLocation)
    {
        if (refits.Count < 2)
        {
            return null;
        }

        return new StandardErrors
        {
            Location = withLocation ? Of(law => law.Location).StandardDeviation() : null,
            Scale = Of(law => law.Scale).StandardDeviation(),
            Shape = Of(law => law.Shape).StandardDeviation(),
        };
    }

    /// <summary>
    /// Efron's bias-corrected percentile interval: the percentiles shift by how far the estimate is from the median
    /// refit.
    /// </summary>
    public static (double Low, double High) Interval(
        IReadOnlyList<double> values, double estimate, double criticalValue)
    {
        double[] sorted = [.. values.Order()];
        if (sorted.Length == 0)
        {
            return (double.NaN, double.NaN);
        }

        var below = sorted.Count(value => value < estimate) + (sorted.Count(value => value == estimate) / 2.0);
        var bias = Normal.InvCDF(0, 1, (below + 0.5) / (sorted.Length + 1));
        double At(double z) =>
            sorted[Math.Min(sorted.Length - 1, (int)(Normal.CDF(0, 1, (2 * bias) + z) * sorted.Length))];
        return (Math.Min(estimate, At(-criticalValue)), Math.Max(estimate, At(criticalValue)));
    }
}
