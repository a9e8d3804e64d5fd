using EvtCluster.Contracts;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains;

internal static partial class DocumentKinds
{
    public static DocumentKind<Schedule> Schedules { get; } = new(
        "schedule", schedule => new(schedule.Definition.Portfolio));
}
