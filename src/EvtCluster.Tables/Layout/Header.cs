using System.Globalization;
using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>The row that names the columns, if there is one, and where in the sample the data starts.</summary>
/// <param name="Names">One for each column; empty where it has no name.</param>
/// <param name="IsShifted">The header has no cell above the row names, as R's write.table leaves it.</param>
internal sealed record Header(Row? Row, string[] Names, int FirstData, bool IsShifted)
{
    /// <summary>Further rows that the names were taken from.</summary>
    public IReadOnlyList<Row> Layers { get; init; } = [];

    /// <summary>Where one field was chosen under each ticker, the columns of the other fields; else null.</summary>
    public IReadOnlySet<int>? OtherFields { get; init; }

    public string NameOf(int column) => Names[column].Length > 0 ? Names[column] : $"column {column + 1}";

    public int Find(string name, string asker) =>
        new NameIndex([.. Enumerable.Range(0, Names.Length).Select(NameOf)]).Find(name, asker);

    public static Header Of(Sample sample, int? givenRow)
    {
        if (givenRow > 0 && sample.Rows[0].Number != givenRow)
        {
            throw new InputException($"Row {givenRow} is empty, so it cannot be the header. Correct `header-row`.");
        }

        return (givenRow switch { null => HeaderSearch.Find(sample), 0 => null, _ => 0 }) is { } index
            ? At(sample, index)
            : new Header(null, [.. sample.Prevailing.Select(_ => "")], sample.FirstWithValue(0), IsShifted: false);
    }

    public static Header At(Sample sample, int index)
    {
        var row = sample.Rows[index];
        string[] cells = [.. Enumerable.Range(0, row.Count).Select(column => NameIndex.Tidy(row[column].ToString()))];

        // Words under the header are units, unless the table is one column, where they may as well be a bad cell.
        var first = sample.Prevailing.Length > 1
            || (index + 1 < sample.Rows.Count && Headings.IsUnit(sample.Rows[index + 1][0]))
            ? sample.FirstWithValue(index + 1)
            : index + 1;
        first += FactsFrom(sample, first);
        var shifted = LacksCellForRowNames(sample, index);
        return new Header(row, shifted ? ["", .. cells] : cells, first, shifted);
    }

    // Labelled rows about the series, such as "Start Date,1/4/2010", may stand between the header and the dates.
    private static int FactsFrom(Sample sample, int index) => sample.KindOf(0) != CellKind.Date
        ? 0
        : 1 + sample.Kinds.Skip(index).TakeWhile(kinds => kinds[0] == CellKind.Text).ToList()
            .FindLastIndex(kinds => !kinds.Contains(CellKind.Number));

    public static bool LacksCellForRowNames(Sample sample, int index)
    {
        var header = sample.Rows[index];
        var rows = sample.Rows.Skip(sample.FirstWithValue(index + 1)).TakeWhile(row => row.Count == header.Count + 1)
            .ToList();
        if (header.Width != header.Count || sample.Prevailing.Length != header.Count + 1 || rows.Count < 2)
        {
            return false;
        }

        return sample.KindOf(0) == CellKind.Date
            ? !Headings.MayBeDate(header[0].ToString()) && !header[0].Contains(' ')
            : rows.Index()
                .All(row => row.Item[0].SequenceEqual((row.Index + 1).ToString(CultureInfo.InvariantCulture)));
    }
}
