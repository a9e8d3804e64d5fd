using EvtCluster.Grains.Audit;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains;

internal static partial class DocumentKinds
{
    public static DocumentKind<ChangeRecord> ChangeRecords { get; } = new("change", change => new(Time: change.At));
}
