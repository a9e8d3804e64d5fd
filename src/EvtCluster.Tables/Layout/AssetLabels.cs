namespace EvtCluster.Tables.Layout;

/// <summary>The asset of each row of a long table, as an index into the names met so far.</summary>
internal sealed class AssetLabels
{
    private readonly Dictionary<string, int> bySpelling = [];
    private readonly Dictionary<string, int> byKey = [];

    public List<string> Names { get; } = [];

    public List<int> OfRow { get; } = [];

    public void Add(ReadOnlySpan<char> label)
    {
        if (!bySpelling.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out var index))
        {
            var spelling = label.ToString();
            if (byKey.TryAdd(NameIndex.Key(spelling), Names.Count))
            {
                Names.Add(NameIndex.Tidy(spelling));
            }

            bySpelling[spelling] = index = byKey[NameIndex.Key(spelling)];
        }

        OfRow.Add(index);
    }
}
