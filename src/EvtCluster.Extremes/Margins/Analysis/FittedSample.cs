using EvtCluster.Extremes.Margins.Intervals;
using EvtCluster.Extremes.Margins.Laws;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>A series' losses taken as its law.</summary>
internal sealed class FittedSample : FittedLaw
{
    // With no threshold, charts take the largest tenth for the tail.
    private const int FewestInTail = 20, TailDivisor = 10;

    private readonly double[] ascending;

    public FittedSample(LossSeries series)
    {
        ascending = series.Losses.ToArray();
        Array.Sort(ascending);
        Law = new SampleLaw(ascending, Count);
        Values = ascending[^Math.Min(Count, Math.Max(FewestInTail, Count / TailDivisor))..];
    }

    public int Count => ascending.Length;

    public override LossLaw Law { get; }

    public override double[] Values { get; }

    public override double FittedShare => (double)Values.Length / Count;

    public override IReadOnlyList<Warning> Warnings => [];

    public override Warning? WarningAt(Level level) => Count * level.Tail >= 1 - 1e-9 ? null : new Warning(
        "level-beyond-window",
        Invariant($"{Count:N0} losses cannot show the level {level}: its VaR and ES are just the largest loss. ")
            + "Give more of them, or fit a tail with `model=pot`.");

    public override TailFit Describe() => new() { Scale = double.NaN, Shape = double.NaN };

    public override IUncertainty UncertaintyAt(
        IReadOnlyList<Level> levels, RiskOptions options, List<Warning> warnings, CancellationToken cancellation) =>
        new SampleUncertainty(this, levels, options, warnings, cancellation);

    public override Resampled Resample(SeededRandom random) =>
        new(new SampleLaw(DrawSorted(ascending, Count, random), Count), null);
}
