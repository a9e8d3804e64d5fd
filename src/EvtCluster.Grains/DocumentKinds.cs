namespace EvtCluster.Grains;

/// <summary>
/// Every kind of document that grains store, declared beside the grain that writes it. The kinds, names and JSON fields
/// are a stored format: add to them only.
/// </summary>
internal static partial class DocumentKinds
{
    public const string ActiveTag = "active";
}
