using System.Text.Json;
using EvtCluster.Cli.Remote;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Jobs;
using EvtCluster.Server.Api;

namespace EvtCluster.Cli.Reporting;

internal sealed class RemoteReportSource(ClusterClient cluster) : IReportSource
{
    public async Task<Portfolio> FitAsync(ReportRequest request)
    {
        foreach (var (name, data) in request.Datasets)
        {
            Dictionary<string, string> query =
                new() { ["values"] = data.Values!, ["source"] = data.Source!, ["packed"] = "true" };
            await cluster.JsonAsync(HttpMethod.Put, $"datasets/{name}", query, new ByteArrayContent(data.Content));
        }

        var fitted = await cluster.JsonAsync(
            HttpMethod.Put, $"portfolios/{request.Portfolio}", body: ClusterClient.Json(request.Definition));
        return fitted.Deserialize<Portfolio>(EvtJson.Options)!;
    }

    public Task<RiskResult> RiskAsync(string portfolio) => cluster.GetAsync<RiskResult>($"portfolios/{portfolio}/risk");

    public Task<ForecastResult> ForecastAsync(string portfolio, Dictionary<string, string> flags) =>
        cluster.GetAsync<ForecastResult>($"portfolios/{portfolio}/forecast", new(flags) { ["days"] = "true" });

    public async Task<Job> StartAsync(string portfolio, JobRequest job)
    {
        var path = $"portfolios/{portfolio}/{job.Kind.Descriptor().Collection}";
        var body = ClusterClient.Json(JobDocuments.BodyOf(job));
        var started = await cluster.JsonAsync(HttpMethod.Post, path, new() { ["reuse"] = "true" }, body);
        return JobDocuments.Read(started).Job;
    }

    public Task<Job> StatusAsync(Job job) => cluster.StatusAsync(job);

    public async Task<JobResult> ResultAsync(Job job) =>
        JobDocuments.Read(await cluster.JsonAsync(HttpMethod.Get, $"jobs/{job.Id}"));

    public async Task<string> PageAsync(string portfolio, Dictionary<string, string> flags)
    {
        using var response = await cluster.SendAsync(HttpMethod.Get, $"portfolios/{portfolio}/report", flags);
        return await response.Content.ReadAsStringAsync();
    }

    public ValueTask DisposeAsync()
    {
        cluster.Dispose();
        return ValueTask.CompletedTask;
    }
}
