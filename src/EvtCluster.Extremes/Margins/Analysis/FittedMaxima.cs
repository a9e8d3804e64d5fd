using EvtCluster.Extremes.Margins.Fitting;
using EvtCluster.Extremes.Margins.Intervals;
using EvtCluster.Extremes.Numerics;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>A GEV law fitted to a series' block maxima.</summary>
internal sealed class FittedMaxima : FittedTail
{
    private readonly GevModel model;
    private readonly BlockMaxima blocks;
    private readonly GevFit fit;

    // How many of the things that levels refer to make up a block.
    private readonly double perBlock;

    public FittedMaxima(LossSeries series, GevModel model)
    {
        this.model = model;
        blocks = BlockMaxima.Of(series, model.Block);
        fit = GevFitter.Fit(blocks.Maxima, model.Method);
        perBlock = model.PerObservation ? blocks.RowsPerBlock : 1;
        Values = blocks.Maxima.ToArray();
        Law = LawOf(fit.Distribution);
        RenyiReference = perBlock == 1 ? Law : LossLaw.Of(fit.Distribution);
    }

    public override LossLaw Law { get; }

    public override LossLaw RenyiReference { get; }

    public override ITailDistribution Distribution => fit.Distribution;

    public override double[] Values { get; }

    public override double FittedShare => 1;

    public override LikelihoodPeak? Peak => fit.Peak;

    public override IReadOnlyList<Warning> Warnings => blocks.LargestDropped > Values.Max()
        ? [.. fit.Warnings, new Warning("largest-loss-dropped", Invariant(
            $"The largest loss, {blocks.LargestDropped:G6}, is in a block dropped as short. ")
            + "Choose another `block`, or `model=pot`.")]
        : fit.Warnings;

    public override string RemedyForPoorFit => "Try a longer `block`";

    public override Level RenyiLevel(Level level)
    {
        if (perBlock == 1)
        {
            return level;
        }

        var rate = perBlock * Gev.Rate(level);
        return rate < 25 ? Level.OfTail(-Precise.Expm1(-rate)) : throw new InputException(
            Invariant($"The level {level} per observation is {Math.Exp(-rate):G3} per block of {perBlock:G4} rows, ")
            + "of which block maxima say nothing. Raise `levels`, shorten `block` or use `model=pot`.");
    }

    public override Warning? WarningAt(Level level)
    {
        var blockLevel = RenyiLevel(level).Value;
        return blockLevel * Values.Length >= 1 ? null : new Warning(
            "level-below-maxima",
            Invariant($"The level {level} is {blockLevel:G3} per block, lower than the least of {Values.Length} ")
                + "maxima can show. Shorten `block`, or use `model=pot`.");
    }

    public override double FromRenyiTail(double tail) => -Precise.Expm1(Precise.Log1p(-tail) / perBlock);

    // A block without an event has no maximum to fit, but it is time in which the level was not exceeded.
    public override Level LevelOf(double returnPeriod, double rowsPerBlock, RecordSpan? span)
    {
        var occupied = span is { Events: true } && !model.PerObservation
            ? Math.Min(1, (blocks.Count + blocks.ShortBlocks) / span.Blocks)
            : 1;
        return OnceIn(returnPeriod * occupied, returnPeriod);
    }

    public override TailFit Describe() => new()
    {
        Method = fit.Method,
        Maxima = new MaximaFit(
            fit.Distribution, blocks.Count, blocks.ShortBlocks, blocks.EmptyBlocks, blocks.RowsPerBlock),
        LogLikelihood = fit.LogLikelihood,
        StandardErrors = fit.StandardErrors,
    };

    public override Quantity QuantityOf(Measure measure, Level level, double criticalValue) =>
        Quantity.OfMaxima(Peak!, shape => Figure(LawOf(new Gev(0, 1, shape)), measure, level));

    public override Resampled? Resample(SeededRandom random) =>
        TryRefit(Draw(Values.Length, random)) is Gev law ? new Resampled(LawOf(law), law) : null;

    protected override ITailDistribution Refit(double[] values) => GevFitter.Fit(values, fit.Method).Distribution;

    private LossLaw LawOf(Gev maximum) => LossLaw.Of(perBlock == 1 ? maximum : maximum.OverBlocks(1 / perBlock));
}
