using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Sweeps;

namespace EvtCluster.Server.Api;

/// <summary>Jobs as the API carries them, for the service and its command-line client alike.</summary>
internal static class JobDocuments
{
    /// <summary>A sweep is asked for with its grid, and every other job with the flags of its command.</summary>
    public static bool TakesGrid(this JobDescriptor kind) => kind is SweepJob;

    public static async Task<JobRequest> JobAsync(this HttpRequest request, JobDescriptor kind) => kind.TakesGrid()
        ? JobRequest.Of(await request.JsonAsync<SweepRequest>())
        : JobRequest.Of(kind.Kind, await request.OptionsAsync());

    /// <summary>The inverse of <see cref="JobAsync"/>.</summary>
    public static object BodyOf(JobRequest request) => request switch
    {
        { Options: SweepJobOptions sweep } => SweepFlags.All.Read(request.Flags ?? [], sweep.Grid),
        { Options: not null } =>
            throw new ArgumentException("The API takes this job's options as flags.", nameof(request)),
        _ when request.Kind.Descriptor().TakesGrid() => SweepFlags.Parse(request.Flags ?? []),
        _ => request.Flags ?? [],
    };

    /// <summary>The status, with the results so far in the field that its kind names.</summary>
    public static JsonObject Of(JobResult result)
    {
        var kind = result.Job.Kind.Descriptor();
        var document = JsonSerializer.SerializeToNode(result.Job, EvtJson.Options)!.AsObject();
        document[kind.Field.Name] = JsonSerializer.SerializeToNode(kind.FieldOf(result), EvtJson.Options);
        return document;
    }

    /// <summary>The inverse of <see cref="Of"/>.</summary>
    public static JobResult Read(JsonNode document)
    {
        var job = document.Deserialize<Job>(EvtJson.Options)!;
        var kind = job.Kind.Descriptor();
        return kind.Read(job, document[kind.Field.Name]);
    }
}
