using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace EvtCluster.Cluster.Tests;

public sealed partial class TelemetryTests
{
    [Fact]
    public async Task Each_signal_goes_where_its_variables_say_and_the_shipped_queries_name_real_metrics()
    {
        using var postgres = new PostgresServer();
        ConcurrentQueue<string> received = [];
        await using var collector = await CollectorAsync(received);
        var start = Evt.StartInfo("serve", "--urls", "http://127.0.0.1:0", "--store", postgres.Url);
        start.Environment["EVT_ADMIN_KEY"] = ApiClient.AdminKey;
        start.Environment["OTEL_BSP_SCHEDULE_DELAY"] = start.Environment["OTEL_METRIC_EXPORT_INTERVAL"] = "500";
        foreach (var signal in new[] { "TRACES", "METRICS" })
        {
            start.Environment[$"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"] = $"{collector.Urls.Single()}/own/{signal}";
            start.Environment[$"OTEL_EXPORTER_OTLP_{signal}_PROTOCOL"] = "http/protobuf";
            start.Environment[$"OTEL_EXPORTER_OTLP_{signal}_HEADERS"] = $"tenant={signal}";
        }

        using var service = new EvtProcess(start);
        using var api = new ApiClient(await service.UrlAsync());
        await api.PutBookAsync("book", rows: 400);
        await api.EndedAsync(await api.StartAsync("book", Grids.Trained(100)));

        await Eventually.TrueAsync(() => Received("/own/TRACES TRACES", "FROM documents"));
        await Eventually.TrueAsync(() => Received("/own/METRICS METRICS", "evt.cell.duration"));
        Assert.False(Received("/own/TRACES TRACES", "FROM silos"), "Membership's polling makes traces of its own.");

        // Lateness has no series until a schedule has come due.
        var served = await api.Http.GetStringAsync("/metrics") + "\nevt_schedule_lateness_seconds_bucket";
        var queried = Directory.GetFiles(Path.Combine(Repository.Root, "monitoring"))
            .SelectMany(file => MetricName().Matches(File.ReadAllText(file)))
            .Select(name => name.Value)
            .ToHashSet();
        Assert.Contains("evt_queue_depth", queried);
        Assert.All(queried, name => Assert.Contains($"\n{name}", served, StringComparison.Ordinal));

        bool Received(string heading, string words) => received.Any(request =>
            request.StartsWith(heading, StringComparison.Ordinal) && request.Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_alert_rules_fire_when_they_should()
    {
        var start = Evt.StartInfo("test", "rules", "monitoring/alerts.test.yaml");
        start.FileName = Prerequisite.Program("promtool");

        var run = await Evt.RunAsync(start);

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
    }

    private static async Task<WebApplication> CollectorAsync(ConcurrentQueue<string> received)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
        var collector = builder.Build();
        collector.Run(async context =>
        {
            // Protocol buffers hold their strings as they are.
            using var body = new StreamReader(context.Request.Body, Encoding.Latin1);
            received.Enqueue(
                $"{context.Request.Path} {context.Request.Headers["tenant"]} {await body.ReadToEndAsync()}");
        });
        await collector.StartAsync();
        return collector;
    }

    [GeneratedRegex(@"\b(evt|http_server|dotnet)_[a-z_]+")]
    private static partial Regex MetricName();
}
