using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace EvtCluster.Grains.Silos;

/// <summary>This silo's spans and measurements.</summary>
internal sealed class ClusterMeters : IDisposable
{
    public const string SourceName = "EvtCluster";

    public ClusterMeters()
    {
        CellTime = Meter.CreateHistogram(
            "evt.cell.duration", "s", "Time to compute a cell.", tags: null, Buckets(0.05, 0.25, 1, 2.5, 10, 60, 600));
        DeviceTime = Meter.CreateCounter<double>(
            "evt.device.busy_time", "s", "Time that a device slot has spent on cells; its rate is the slot's use.");
        Lateness = Meter.CreateHistogram(
            "evt.schedule.lateness",
            "s",
            "From a run's due time to its start.",
            tags: null,
            Buckets(5, 60, 300, 3600, 86400));
    }

    public static ActivitySource Spans { get; } = new(SourceName);

    public Meter Meter { get; } = new(SourceName);

    public Histogram<double> CellTime { get; }

    public Counter<double> DeviceTime { get; }

    public Histogram<double> Lateness { get; }

    public void Dispose() => Meter.Dispose();

    private static InstrumentAdvice<double> Buckets(params double[] bounds) =>
        new() { HistogramBucketBoundaries = bounds };
}
