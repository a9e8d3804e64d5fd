using System.Text.Json;
using EvtCluster.Cli.Remote;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Server.Api;

namespace EvtCluster.Cli.Reporting;

internal sealed class RemoteReportSource(ClusterClient cluster) : IReportSource
{
    public async Task<PortfolioRisk> FitAsync(string portfolio, PortfolioDefinition definition, DatasetUpload data)
    {
        var query = new Dictionary<string, string>
        {
            ["values"] = data.Values!,
            ["source"] = data.Source!,
            ["packed"] = "true",
        };
        await cluster.JsonAsync(
            HttpMethod.Put, $"datasets/{definition.Dataset}", query, new ByteArrayContent(data.Content));
        await cluster.JsonAsync(HttpMethod.Put, $"portfolios/{portfolio}", body: ClusterClient.Json(definition));
        var risk = await cluster.JsonAsync(HttpMethod.Get, $"portfolios/{portfolio}/risk");
        return new()
        {
            Risk = risk.Deserialize<RiskResult>(EvtJson.Options)!,
            Snapshot = risk["snapshot"].Deserialize<SnapshotStamp>(EvtJson.Options)!,
        };
    }

    public async Task<Job> StartAsync(string portfolio, JobKind kind, SweepRequest grid) =>
        Documents.ReadJob(await cluster.JsonAsync(
            HttpMethod.Post,
            $"portfolios/{portfolio}/{JobRoutes.CollectionOf(kind)}",
            new() { ["reuse"] = "true" },
            kind == JobKind.Sweep ? ClusterClient.Json(grid) : null)).Job;

    public Task<Job> StatusAsync(Job job) => cluster.StatusAsync(job);

    public async Task<JobResult> ResultAsync(Job job) =>
        Documents.ReadJob(await cluster.JsonAsync(HttpMethod.Get, $"jobs/{job.Id}"));

    public async Task<string> ReportAsync(JobResult sweep)
    {
        using var response = await cluster.SendAsync(HttpMethod.Get, $"sweeps/{sweep.Job.Id}/report");
        return await response.Content.ReadAsStringAsync();
    }

    public ValueTask DisposeAsync()
    {
        cluster.Dispose();
        return ValueTask.CompletedTask;
    }
}
