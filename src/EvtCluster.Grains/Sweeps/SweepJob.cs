using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Grains.Sweeps;

/// <summary>A cell is one point of a grid, and a result in itself.</summary>
internal sealed class SweepJob : JobDescriptor
{
    public override JobKind Kind => JobKind.Sweep;

    public override IReadOnlyList<Flag> Flags => SweepFlags.All;

    public override ResultField Field { get; } = new("cells", [typeof(StressCell), typeof(RenyiCell)], IsList: true);

    public override JobOptions Resolve(JobRequest request, Snapshot snapshot, double level)
    {
        var asked = SweepFlags.All.Read(request.Flags ?? [], OptionsOf<SweepJobOptions>(request)?.Grid ?? new());
        return new SweepJobOptions(SweepGrid.Resolve(asked, snapshot, level));
    }

    public override Warning[] Omissions(JobOptions options, Snapshot snapshot) =>
        snapshot.JointOf(options.IsFiltered()) is null ? snapshot.JointWarnings(options.IsFiltered()) : [];

    public override Task<JobPlan> PlanAsync(JobOptions options, Snapshot snapshot, Snapshots snapshots) =>
        Task.FromResult<JobPlan>(new SweepPlan(((SweepJobOptions)options).Grid, snapshot, snapshots));

    public override async Task<JobResult> ResultAsync(Job job, JobRecords records)
    {
        var cells = await records.CellsAsync();
        return new JobResult
        {
            Job = job,
            StressCells = StressGrid.Inherit(Having<StressCell>(SweepPlan.StressField)),
            RenyiCells = Having<RenyiCell>(SweepPlan.RenyiField),
        };

        T[] Having<T>(string name)
            where T : class => [.. cells.Select(cell => NamedJson.Read<T>(cell.Result, name)).OfType<T>()];
    }

    public override object FieldOf(JobResult result) => result.StressCells.Concat<object>(result.RenyiCells);

    public override JobResult Read(Job job, JsonNode? field)
    {
        return new JobResult
        {
            Job = job,
            StressCells = Having<StressCell>("adversary"),
            RenyiCells = Having<RenyiCell>("order"),
        };

        T[] Having<T>(string name) =>
        [
            .. from cell in field?.AsArray() ?? []
               where cell[name] is not null
               select cell.Deserialize<T>(EvtJson.Options),
        ];
    }
}
