using EvtCluster.Contracts;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains;

internal static partial class DocumentKinds
{
    public static DocumentKind<Dataset> Datasets { get; } = new("dataset", dataset => new(Owner: dataset.Name));

    /// <summary>Named dataset/version; owned by the dataset.</summary>
    public static DocumentKind<byte[]> Tables { get; } = new("table");
}
