using EvtCluster.Contracts;
using EvtCluster.Grains.Datasets;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains;

internal static partial class DocumentKinds
{
    public static DocumentKind<Dataset> Datasets { get; } = new("dataset", dataset => new(Owner: dataset.Name));

    /// <summary>Named as the dataset, which it outlives for as long as a fit rests on one of its versions.</summary>
    public static DocumentKind<TableHistory> TableHistories { get; } =
        new("table-history", history => new(Tag: history.HoldsDeleted ? TableHistory.DeletedTag : null));

    /// <summary>Some rows of a table, or its heading. Named dataset/digest; owned by the dataset.</summary>
    public static DocumentKind<byte[]> Chunks { get; } = new("chunk");

    /// <summary>As release 0.1.0 stored a version or an append. Named dataset/version; owned by the dataset.</summary>
    public static DocumentKind<byte[]> WholeTables { get; } = new("table");
}
