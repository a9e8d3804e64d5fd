using EvtCluster.Extremes.Margins.Intervals;

namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>The law that a model found for a series, with what figures, balls and charts need of it.</summary>
internal abstract class FittedLaw
{
    /// <summary>The law that levels refer to.</summary>
    public abstract LossLaw Law { get; }

    /// <summary>
    /// The law that a Rényi ball surrounds. It is <see cref="Law"/>, but for maxima read per observation.
    /// </summary>
    public virtual LossLaw RenyiReference => Law;

    /// <summary>The values that make up its tail: the maxima, or the peaks above the threshold.</summary>
    public abstract double[] Values { get; }

    /// <summary>The probability that this tail has in <see cref="RenyiReference"/>.</summary>
    public abstract double FittedShare { get; }

    /// <summary>The tail's shape ξ; null where none is fitted.</summary>
    public virtual double? Shape => null;

    public abstract IReadOnlyList<Warning> Warnings { get; }

    /// <summary>A level of <see cref="Law"/> as a level of <see cref="RenyiReference"/>.</summary>
    public virtual Level RenyiLevel(Level level) => level;

    /// <summary>A tail probability of <see cref="RenyiReference"/> as one of <see cref="Law"/>.</summary>
    public virtual double FromRenyiTail(double tail) => tail;

    /// <summary>Why the data cannot speak for this level, if it cannot.</summary>
    public virtual Warning? WarningAt(Level level) => null;

    /// <summary>The level of a return period, in blocks that hold so many rows on average.</summary>
    /// <param name="span">The time that the series covers, where the blocks are the calendar's.</param>
    public virtual Level LevelOf(double returnPeriod, double rowsPerBlock, RecordSpan? span) =>
        OnceIn(returnPeriod * rowsPerBlock, returnPeriod);

    public abstract TailFit Describe();

    public abstract IUncertainty UncertaintyAt(
        IReadOnlyList<Level> levels, RiskOptions options, List<Warning> warnings, CancellationToken cancellation);

    /// <summary>The same fit to one sample drawn from this one; null if that sample cannot be fitted.</summary>
    public abstract Resampled? Resample(SeededRandom random);

    /// <summary>The level of something that has so many chances, on average, in one return period.</summary>
    protected static Level OnceIn(double chances, double returnPeriod) => chances > 1
        ? Level.OfTail(1 / chances)
        : throw new InputException(FormattableString.Invariant(
            $"A return period of {returnPeriod} holds {chances:G3} events or clusters on average. Give a longer one."));

    /// <summary>Draws <paramref name="total"/> rows, and keeps those among the sorted values, in order.</summary>
    protected static double[] DrawSorted(double[] ascending, int total, SeededRandom random)
    {
        var (times, drawn) = (new int[total], new double[total]);
        for (var i = 0; i < total; i++)
        {
            times[random.NextIndex(total)]++;
        }

        var kept = 0;
        for (var i = 0; i < ascending.Length; kept += times[i++])
        {
            drawn.AsSpan(kept, times[i]).Fill(ascending[i]);
        }

        return drawn[..kept];
    }
}

/// <summary>A bootstrap sample's law, and its fitted tail where it has one.</summary>
internal sealed record Resampled(LossLaw Law, ITailDistribution? Distribution);
