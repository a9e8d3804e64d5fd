using System.Diagnostics;
using OpenTelemetry;

namespace EvtCluster.Server.Telemetry;

/// <summary>
/// Drops the spans of queries that are part of no request or job. Membership, reminders and keys are read every few
/// seconds, and each reading would be a trace of its own.
/// </summary>
internal sealed class LoneQueryFilter : BaseProcessor<Activity>
{
    public override void OnStart(Activity data)
    {
        if (data.Source.Name == "Npgsql" && data.ParentSpanId == default)
        {
            data.IsAllDataRequested = false;
            data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
        }
    }
}
