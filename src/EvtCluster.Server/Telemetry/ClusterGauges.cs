using System.Diagnostics.Metrics;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Silos;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Telemetry;

/// <summary>
/// Figures of the whole cluster. Every frontend reports the same ones, so take their maximum and not their sum.
/// </summary>
internal sealed class ClusterGauges(
    Listings listings, SiloRoster roster, ClusterMeters meters, ClusterSettings settings, ILogger<ClusterGauges> log)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(5);

    private volatile Reading? reading;

    public async Task RefreshAsync()
    {
        try
        {
            reading = settings.Role == SiloRole.Worker
                ? null
                : new Reading(
                    await listings.QueueAsync().WaitAsync(AnswerTime),
                    await listings.AlertsAsync(null).WaitAsync(AnswerTime));
        }
        catch (Exception fault)
        {
            // No figure is better than an old one that looks current.
            reading = null;
            log.WillRetry("Reading the cluster's gauges", fault.Message);
        }
    }

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        Gauge(
            "evt.queue.depth", "Cells of unfinished jobs that have not ended.", now => [new(now.Queue.Sum(CellsLeft))]);
        Gauge("evt.queue.jobs", "Unfinished jobs.", now => [new(now.Queue.Length)]);
        Gauge("evt.device.slots", "Worker slots in the cluster.", _ =>
            new[] { DeviceDemand.Cpu, DeviceDemand.Gpu }.Select(
                kind => Measure(roster.SlotsMeeting(kind), ("kind", OptionText.Name(kind)))));
        Gauge("evt.alerts", "Open alerts of all portfolios.", now =>
            Enum.GetValues<AlertKind>().Select(
                kind => Measure(now.Alerts.Count(alert => alert.Kind == kind), ("kind", OptionText.Name(kind)))));
        Gauge("evt.portfolio.alerts", "Open alerts of each portfolio that has any.", now => now.Alerts
            .CountBy(alert => (alert.Portfolio, alert.Kind))
            .Select(count =>
                Measure(count.Value, ("portfolio", count.Key.Portfolio), ("kind", OptionText.Name(count.Key.Kind)))));
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Period);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await RefreshAsync();
        }
    }

    private static int CellsLeft(Job job) => job.HasEnded ? 0 : job.Total - job.Finished - job.Failures.Length;

    private static Measurement<int> Measure(int value, params (string Name, string Value)[] labels) =>
        new(value, labels.Select(label => KeyValuePair.Create<string, object?>(label.Name, label.Value)));

    private void Gauge(string name, string description, Func<Reading, IEnumerable<Measurement<int>>> measure) =>
        meters.Meter.CreateObservableGauge(name, () => reading is { } now ? measure(now) : [], unit: null, description);

    private sealed record Reading(Job[] Queue, List<PortfolioAlert> Alerts);
}
