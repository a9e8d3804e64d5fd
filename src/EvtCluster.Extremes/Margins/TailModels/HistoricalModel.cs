using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Extremes.Margins;

/// <summary>Historical simulation: the losses as they are, each equally likely, with no fitted tail.</summary>
public sealed record HistoricalModel : LossModel
{
    /// <inheritdoc/>
    public override TailModel Kind => TailModel.Historical;

    /// <inheritdoc/>
    public override string Words => "historical simulation";

    internal override IReadOnlyList<ModelOption> Options => [ModelOption.Block, ModelOption.ReturnPeriods];

    internal override IReadOnlyList<ModelOption> Inherited => [ModelOption.ReturnPeriods];

    internal override LossModel ReadFrom(RiskOptions flat) => this;

    internal override RiskOptions WriteTo(RiskOptions flat) => flat;

    internal override void Check(RiskOptions options)
    {
        RiskRules.CheckBlockIsAUnit(options);
        if (options is { BallInEffect: BallKind.Renyi, Delta: null } or { OrderRule: not null })
        {
            throw new InputException(
                "`model=historical` has no tail to choose a Rényi ball from. "
                + "Give `delta` and `order` as numbers, or use `model=pot`.");
        }
    }

    internal override FittedLaw FitLaw(LossSeries series, RiskOptions options, CancellationToken cancellation) =>
        new FittedSample(series);
}
