using System.Text.Json;
using EvtCluster.Contracts;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains.Jobs;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains;

internal static partial class DocumentKinds
{
    public static DocumentKind<Job> Jobs { get; } = new(
        "job", job => new(job.Portfolio, job.HasEnded ? null : ActiveTag, job.CreatedAt));

    /// <summary>
    /// Named job/index; owned by the job. One row a cell, so that recording a cell never rewrites the others.
    /// </summary>
    public static DocumentKind<JobCell> Cells { get; } = new("cell");

    /// <summary>Named as the cell that found the model; owned by the job.</summary>
    public static DocumentKind<JointModel> WorstModels { get; } = new("worst-model");

    /// <summary>The same documents, as a coordinator stores them without reading them.</summary>
    public static DocumentKind<byte[]> WorstModelsAsJson { get; } = new(WorstModels.Name);

    /// <summary>Named as the job, and owned by it. Its one field is named by the kind of job.</summary>
    public static DocumentKind<Dictionary<string, JsonElement>> Verdicts { get; } = new("verdict");
}
