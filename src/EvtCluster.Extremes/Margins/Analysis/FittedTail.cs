using EvtCluster.Extremes.Margins.Diagnostics;
using EvtCluster.Extremes.Margins.Fitting;
using EvtCluster.Extremes.Margins.Intervals;

namespace EvtCluster.Extremes.Margins.Analysis;

internal enum Measure
{
    ValueAtRisk,
    ExpectedShortfall,
}

/// <summary>A tail fitted to a series, with what intervals, tests and balls need of it whichever the model.</summary>
internal abstract class FittedTail : FittedLaw
{
    /// <summary>The law of <see cref="FittedLaw.Values"/>.</summary>
    public abstract ITailDistribution Distribution { get; }

    public override double? Shape => Distribution.Shape;

    /// <summary>Null for a fit by moments.</summary>
    public abstract LikelihoodPeak? Peak { get; }

    /// <summary>What to try when the law does not describe the values.</summary>
    public abstract string RemedyForPoorFit { get; }

    /// <summary>Fits a series as it is, by a model that has a fitted tail.</summary>
    public static FittedTail Of(LossSeries series, RiskOptions options, CancellationToken cancellation) =>
        (FittedTail)options.LossModel.FitLaw(series, options, cancellation);

    public static double Figure(LossLaw law, Measure measure, Level level) =>
        measure == Measure.ValueAtRisk ? law.ValueAtRisk(level) : law.ExpectedShortfall(level);

    public override IUncertainty UncertaintyAt(
        IReadOnlyList<Level> levels, RiskOptions options, List<Warning> warnings, CancellationToken cancellation) =>
        new Uncertainty(this, levels, options, warnings, cancellation);

    /// <summary>
    /// A figure as a function of the likelihood's parameters; null where it depends on the empirical body too.
    /// </summary>
    public abstract Quantity? QuantityOf(Measure measure, Level level, double criticalValue);

    /// <summary>Fits other values of the same kind by the same method; null if they cannot be fitted.</summary>
    public ITailDistribution? TryRefit(double[] values)
    {
        try
        {
            return Refit(values);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>
    /// The values in ascending order, with rounding undone. None is scattered below a threshold that it exceeded.
    /// </summary>
    public double[] UntiedValues(SeededRandom random)
    {
        var values = Ties.Break(Values, random);
        if (Distribution is Gpd { Location: var threshold })
        {
            for (var i = 0; i < values.Length && values[i] < threshold; i++)
            {
                values[i] += 2 * (threshold - values[i]);
            }

            Array.Sort(values);
        }

        return values;
    }

    public double[] Draw(int count, SeededRandom random)
    {
        var (law, values) = (Distribution, new double[count]);
        for (var i = 0; i < count; i++)
        {
            values[i] = law.Sample(random);
        }

        return values;
    }

    protected abstract ITailDistribution Refit(double[] values);
}
