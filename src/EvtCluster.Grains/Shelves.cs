using EvtCluster.Contracts;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains;

/// <summary>Every kind of document that grains store. The kinds, names and JSON fields are a stored format: add to them only.</summary>
internal static class DocumentKinds
{
    public const string ActiveTag = "active";

    public static DocumentKind<Dataset> Datasets { get; } = new("dataset", dataset => new(Owner: dataset.Name));

    /// <summary>Named dataset/version; owned by the dataset.</summary>
    public static DocumentKind<byte[]> Tables { get; } = new("table");

    public static DocumentKind<Portfolio> Portfolios { get; } = new("portfolio", portfolio => new(portfolio.Name, portfolio.Definition.Dataset));

    /// <summary>Named portfolio/fit; owned by the portfolio.</summary>
    public static DocumentKind<Snapshot> Snapshots { get; } = new("snapshot");

    public static DocumentKind<Job> Jobs { get; } = new("job", job => new(job.Portfolio, job.HasEnded ? null : ActiveTag, job.CreatedAt));

    /// <summary>Named job/index; owned by the job. One row a cell, so that recording a cell never rewrites the others.</summary>
    public static DocumentKind<JobCell> Cells { get; } = new("cell");

    /// <summary>Named as the cell that found the model; owned by the job.</summary>
    public static DocumentKind<JointModel> WorstModels { get; } = new("worst-model");

    /// <summary>Named as the job, and owned by it.</summary>
    public static DocumentKind<JobVerdict> Verdicts { get; } = new("verdict");

    public static DocumentKind<Schedule> Schedules { get; } = new("schedule", schedule => new(schedule.Definition.Portfolio));

    public static DocumentKind<PortfolioRun> Runs { get; } = new("run", run => new(run.Portfolio, Time: run.StartedAt));

    public static DocumentKind<ChangeRecord> ChangeRecords { get; } = new("change", change => new(Time: change.At));
}
