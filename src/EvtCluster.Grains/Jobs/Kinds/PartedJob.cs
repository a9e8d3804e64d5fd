using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Grains.Jobs;

/// <summary>
/// A job whose cells are parts of one computation on the book's losses, and mean something only together.
/// </summary>
internal abstract class PartedJob<TOptions, TPart, TResult> : JobDescriptor
    where TOptions : JobOptions
    where TPart : class
    where TResult : class
{
    public sealed override ResultField Field { get; } = new("result", [typeof(TResult)]);

    public sealed override JobOptions Resolve(JobRequest request, Snapshot snapshot, double level) =>
        WithFlags(OptionsOf<TOptions>(request) ?? Defaults(snapshot, level), request.Flags ?? []);

    public sealed override async Task<JobPlan> PlanAsync(JobOptions options, Snapshot snapshot, Snapshots snapshots) =>
        new Plan(this, (await snapshots.BookAsync(snapshot)).Losses, (TOptions)options);

    public sealed override async Task<JobResult> ResultAsync(Job job, JobRecords records) =>
        ResultOf(job, job.State == JobState.Completed ? await records.VerdictAsync<TResult>(Name) : null);

    public sealed override JobResult Read(Job job, JsonNode? field) =>
        ResultOf(job, field.Deserialize<TResult>(EvtJson.Options));

    protected abstract TOptions Defaults(Snapshot snapshot, double level);

    /// <summary>Lays the flags over the options, and checks the outcome.</summary>
    protected abstract TOptions WithFlags(TOptions options, Dictionary<string, string> flags);

    protected abstract int CountParts(PositionLosses losses, TOptions options);

    protected abstract TPart ComputePart(PositionLosses losses, TOptions options, int index, CellTools tools);

    protected abstract TResult Assess(
        PositionLosses losses, TOptions options, TPart[] parts, CancellationToken cancellation);

    protected abstract JobResult ResultOf(Job job, TResult? verdict);

    private sealed class Plan(PartedJob<TOptions, TPart, TResult> kind, PositionLosses losses, TOptions options)
        : JobPlan
    {
        public override int Count { get; } = kind.CountParts(losses, options);

        public override bool HasVerdict => true;

        public override string Describe(int index) => $"{kind.Noun} part {index + 1} of {Count}";

        public override CellResult Compute(int index, CellTools tools) =>
            new(index, NamedJson.Of(kind.Name, kind.ComputePart(losses, options, index, tools)));

        public override NamedJson Conclude(IReadOnlyList<JobCell> cells, CancellationToken cancellation)
        {
            TPart[] parts = [.. cells.Select(cell => NamedJson.Read<TPart>(cell.Result, kind.Name)!)];
            return NamedJson.Of(kind.Name, kind.Assess(losses, options, parts, cancellation));
        }
    }
}
