using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.PositionFiles;

/// <summary>Reads the side of each line, so that no short is held long.</summary>
internal static class SideColumn
{
    /// <summary>
    /// The column headed as sides, else one with a heading such as Type that holds nothing but sides and some shorts.
    /// </summary>
    /// <param name="sizes">The rows' exposures or quantities, as they are written.</param>
    public static int? Find(PositionColumns columns, List<Row> rows, double[] sizes, List<Warning> warnings)
    {
        List<string> WordsIn(int column) =>
            [.. rows.Select(row => row[column].ToString()).Where(text => text.Length > 0).Distinct()];

        // Sizes with signs need no sides, so words such as pay and receive beside them are a tag.
        var areSigned = Array.Exists(sizes, size => size < 0);
        if (columns.Side is { } headed)
        {
            return areSigned && WordsIn(headed).TrueForAll(word => PositionWords.SideOf(word) is null) ? null : headed;
        }

        foreach (var column in columns.Tags.Where(column => !areSigned && AreSidesWithShorts(WordsIn(column))))
        {
            var heading = Wording.Quote(columns.Header.NameOf(column));
            if (PositionWords.MayHeadSides(columns.Header.Names[column]))
            {
                warnings.Add(new Warning(
                    "sides-assumed", $"Column {heading} was taken for the lines' sides. If it is not, rename it."));
                return column;
            }

            warnings.Add(new Warning(
                "sides-ignored",
                $"Column {heading} may mark some lines as short, but all are held long. If it does, head it 'side'."));
        }

        var marked = rows.Find(row => row[columns.SizeIn(row)] is not ['-' or '−' or '(', ..] && row.Texts()
            .Where((_, column) => column != columns.Asset).Any(text => text.ToUpperInvariant() is "SHORT" or "SELL"));
        return marked is null ? null : throw new InputException(
            $"Row {marked.Number} is marked short, but has no minus sign. "
            + "Add one, or put the mark in a column 'side'.");
    }

    /// <param name="sizes">The rows' exposures or quantities, as they are written.</param>
    public static Side?[] Read(int? column, List<Row> rows, double[] sizes)
    {
        if (column is not { } place)
        {
            return new Side?[rows.Count];
        }

        var sides = rows.Select(row => row[place].IsEmpty ? (Side?)null : SideIn(row, place)).ToArray();
        var shorts = Enumerable.Range(0, rows.Count).Where(line => sides[line] == Side.Short).ToList();
        var (signed, unsigned) = (shorts.FindIndex(line => sizes[line] < 0), shorts.FindIndex(line => sizes[line] > 0));
        return signed < 0 || unsigned < 0 ? sides : throw new InputException(
            $"Row {rows[shorts[unsigned]].Number} has the side short and no minus sign, while row "
            + $"{rows[shorts[signed]].Number} has both. Give all the shorts a sign, or none of them.");
    }

    private static bool AreSidesWithShorts(List<string> words) =>
        words.TrueForAll(word => PositionWords.SideOf(word) is not null)
        && words.Exists(word => word != "-" && PositionWords.SideOf(word) == Side.Short);

    private static Side SideIn(Row row, int column) => PositionWords.SideOf(row[column].ToString())
        ?? throw new InputException(
            $"Row {row.Number} has the side {Wording.Quote(row[column])}, which is not known. Write long or short.");
}
