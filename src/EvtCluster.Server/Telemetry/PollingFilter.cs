using System.Diagnostics;
using OpenTelemetry;

namespace EvtCluster.Server.Telemetry;

/// <summary>
/// Drops the spans of queries and grain calls that are part of no request or job. Membership, keys and idle workers
/// poll every few seconds, and each poll would be a trace of its own.
/// </summary>
internal sealed class PollingFilter : BaseProcessor<Activity>
{
    public const string GrainCalls = "Microsoft.Orleans.Application";

    public override void OnStart(Activity data)
    {
        if (data.Source.Name is "Npgsql" or GrainCalls && data.ParentSpanId == default)
        {
            data.IsAllDataRequested = false;
            data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
        }
    }
}
