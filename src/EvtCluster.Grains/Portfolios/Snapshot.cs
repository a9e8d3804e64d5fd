using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Grains.Portfolios;

/// <summary>A portfolio's models as fitted to one version of its data. It never changes.</summary>
/// <param name="Definition">With its defaults filled in, so that a later release's defaults cannot alter it.</param>
/// <param name="Joint">Null where no joint model could be fitted; <paramref name="JointFailure"/> then says why.</param>
internal sealed record Snapshot(SnapshotStamp Stamp, PortfolioDefinition Definition, JointFit? Joint, string? JointFailure)
{
    public static string NameOf(string portfolio, string fit) => $"{portfolio}/{fit}";

    public RiskOptions RiskOptions() => Definition.Risk!;

    public JointFit RequireJoint() => Joint ?? throw new RefusalException(Refusal.Conflict, NoJointModel());

    public Warning[] JointWarnings() => Joint is null ? [new Warning("no-joint-model", NoJointModel())] : [.. Joint.Warnings];

    private string NoJointModel() => $"There is no joint model, and so no stress figures. {JointFailure}";
}
