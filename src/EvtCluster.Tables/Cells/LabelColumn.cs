namespace EvtCluster.Tables.Cells;

/// <summary>Gathers a column of labels, such as a long table's assets, as indexes into the names met so far.</summary>
internal sealed class LabelColumn(string heading, int mostNames)
{
    private const int LongestLabel = 1000;
    private readonly Dictionary<string, int> bySpelling = [];

    public string Heading => heading;

    public List<string> Names { get; } = [];

    public List<int> OfRow { get; private set; } = [];

    /// <summary>It has too many names, or too long a one, to be of assets, and is no longer gathered.</summary>
    public bool IsFreeText { get; private set; }

    /// <summary>One label for each combination of several columns' labels.</summary>
    public static LabelColumn Joined(IReadOnlyList<LabelColumn> parts, int mostNames)
    {
        var joined = new LabelColumn(string.Join(" / ", parts.Select(part => part.Heading)), mostNames);
        for (var row = 0; row < parts[0].OfRow.Count && !joined.IsFreeText; row++)
        {
            joined.Add(string.Join(" / ", parts.Select(part => part.Names[part.OfRow[row]])));
        }

        return joined;
    }

    public bool Has(ReadOnlySpan<char> label) => bySpelling.GetAlternateLookup<ReadOnlySpan<char>>().ContainsKey(label);

    public void Add(ReadOnlySpan<char> label)
    {
        if (IsFreeText)
        {
            return;
        }

        if (!bySpelling.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out var index))
        {
            if (Names.Count > mostNames || label.Length > LongestLabel)
            {
                (IsFreeText, OfRow) = (true, []);
                return;
            }

            var name = NameIndex.Tidy(label.ToString());
            if (!bySpelling.TryGetValue(name, out index))
            {
                bySpelling[name] = index = Names.Count;
                Names.Add(name);
            }

            bySpelling[label.ToString()] = index;
        }

        OfRow.Add(index);
    }
}
