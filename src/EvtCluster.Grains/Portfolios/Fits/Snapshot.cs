using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Grains.Portfolios;

/// <summary>A portfolio's models as fitted to one version of its data. It never changes.</summary>
/// <param name="Definition">With its defaults filled in, so that a later release's defaults cannot alter it.</param>
/// <param name="Joint">
/// Null where no joint model could be fitted; <paramref name="JointFailure"/> then says why.
/// </param>
[GenerateSerializer, Immutable, Alias("evt.snapshot")]
internal sealed record Snapshot(
    SnapshotStamp Stamp, PortfolioDefinition Definition, JointFit? Joint, string? JointFailure)
{
    /// <summary>A snapshot with its identity and its book, and no models yet.</summary>
    public static Snapshot Draft(PortfolioDefinition definition, DatasetVersion data, DateTimeOffset now)
    {
        // What changes no figure is left out, so that editing it keeps the fit and all that was run on it.
        definition = definition with
        {
            Risk = definition.Risk ?? BookRisk.Default,
            Joint = definition.Joint ?? new JointFitOptions(),
            Limits = null,
        };
        var stamp = new SnapshotStamp
        {
            Id = Names.IdOf(definition, data.Number, data.Hash, data.Values, ProductVersion.Text),
            Dataset = definition.Dataset,
            Data = data,
            Version = ProductVersion.Text,
            FittedAt = now,
            Unit = definition.Unit,
        };
        return new Snapshot(stamp, definition, null, null);
    }

    public static string NameOf(string portfolio, string fit) => $"{portfolio}/{fit}";

    public RiskOptions RiskOptions() => Definition.Risk!;

    /// <summary>The portfolio's own model and ball, for one day at a time.</summary>
    public BacktestOptions BacktestDefaults() =>
        new()
        {
            Risk = RiskOptions().At() with { Levels = null, Exceed = null, Horizon = null, PerObservation = false },
        };

    public CalibrationOptions CalibrationDefaults()
    {
        var backtest = BacktestDefaults();
        return new CalibrationOptions
        {
            Backtest =
                backtest with { Risk = backtest.Risk with
                {
                    Ball = null,
                    Order = null,
                    OrderRule = null,
                    Delta = null,
                    DeltaRule = null,
                } },
            Order = RiskOptions().Order ?? RenyiBall.DefaultOrder,
            Block = Definition.Joint!.Block,
            Seed = Definition.Joint.Seed,
        };
    }

    public JointFit RequireJoint() => Joint ?? throw new RefusalException(Refusal.Conflict, NoJointModel());

    public Warning[] JointWarnings() =>
        Joint is null ? [new Warning("no-joint-model", NoJointModel())] : [.. Joint.Warnings];

    private string NoJointModel() => $"There is no joint model, and so no stress figures. {JointFailure}";
}
