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
internal abstract class FittedTail
{
    /// <summary>The law that levels refer to.</summary>
    public abstract LossLaw Law { get; }

    /// <summary>
    /// The law that a Rényi ball surrounds. It differs from <see cref="Law"/> only for a GEV fit read per observation.
    /// </summary>
    public virtual LossLaw RenyiReference => Law;

    /// <summary>The law of <see cref="Values"/>.</summary>
    public abstract ITailDistribution Distribution { get; }

    /// <summary>What was fitted: the maxima, or the peaks above the threshold.</summary>
    public abstract double[] Values { get; }

    /// <summary>The probability that the fitted part has in <see cref="RenyiReference"/>.</summary>
    public abstract double FittedShare { get; }

    /// <summary>Null for a fit by moments.</summary>
    public abstract LikelihoodPeak? Peak { get; }

    public abstract IReadOnlyList<Warning> Warnings { get; }

    public static FittedTail Of(LossSeries series, RiskOptions options, CancellationToken cancellation) =>
        options.Model == TailModel.Gev
            ? new FittedMaxima(series, options)
            : new FittedPeaks(series, options, cancellation);

    public static double Figure(LossLaw law, Measure measure, Level level) =>
        measure == Measure.ValueAtRisk ? law.ValueAtRisk(level) : law.ExpectedShortfall(level);

    /// <summary>A level of <see cref="Law"/> as a level of <see cref="RenyiReference"/>.</summary>
    public virtual Level RenyiLevel(Level level) => level;

    /// <summary>A tail probability of <see cref="RenyiReference"/> as one of <see cref="Law"/>.</summary>
    public virtual double FromRenyiTail(double tail) => tail;

    public abstract Level LevelOf(double returnPeriod);

    public abstract TailFit Describe();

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

    /// <summary>The fit to one sample drawn from the fitted model; null if that sample cannot be fitted.</summary>
    public abstract (ITailDistribution Distribution, LossLaw Law)? Resample(SeededRandom random);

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
