using EvtCluster.Extremes.Margins.Analysis;

namespace EvtCluster.Extremes.Margins;

/// <summary>A GEV law on block maxima: the long-run risk of a block's largest loss.</summary>
/// <param name="Block">How the series is cut; 1 row says that the rows are maxima already.</param>
public sealed record GevModel(BlockSize Block) : LossModel
{
    /// <summary>How the law is estimated.</summary>
    public FitMethod Method { get; init; }

    /// <summary>Whether levels are those of one observation, not of a block's maximum.</summary>
    public bool PerObservation { get; init; }

    /// <inheritdoc/>
    public override TailModel Kind => TailModel.Gev;

    /// <inheritdoc/>
    public override string Words => "block maxima";

    internal override IReadOnlyList<ModelOption> Options =>
        [ModelOption.Method, ModelOption.Block, ModelOption.ReturnPeriods];

    internal override IReadOnlyList<ModelOption> Inherited => [ModelOption.Method, ModelOption.ReturnPeriods];

    internal override bool LevelsAreOfBlocks => !PerObservation;

    internal override LossModel OfOneObservation => this with { PerObservation = true };

    /// <inheritdoc/>
    public override string Subject(string period) => PerObservation ? base.Subject(period) : "a block's maximum";

    internal override LossModel ReadFrom(RiskOptions flat) =>
        new GevModel(flat.Block ?? Block) { Method = flat.Method, PerObservation = flat.PerObservation };

    internal override RiskOptions WriteTo(RiskOptions flat) =>
        flat with { Block = Block, Method = Method, PerObservation = PerObservation };

    internal override void Check(RiskOptions options) => RiskRules.Refuse(
        options.Block is null,
        $"`model=gev` needs `block`: a number of rows, week, month, quarter, year, or 1 for rows that are maxima.");

    internal override FittedLaw FitLaw(LossSeries series, RiskOptions options, CancellationToken cancellation) =>
        new FittedMaxima(series, this);
}
