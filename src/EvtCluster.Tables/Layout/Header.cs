using System.Globalization;
using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>The row that names the columns, if there is one, and where in the sample the data starts.</summary>
/// <param name="Headings">One for each column; empty where it has none.</param>
/// <param name="IsShifted">The header has no cell above the row names, as R's write.table leaves it.</param>
internal sealed record Header(Row? Row, string[] Headings, int FirstData, bool IsShifted)
{
    public string NameOf(int column) => Headings[column].Length > 0 ? Headings[column] : $"column {column + 1}";

    public int Find(string name, string asker) =>
        new NameIndex([.. Enumerable.Range(0, Headings.Length).Select(NameOf)]).Find(name, asker);

    public static Header Of(Sample sample, int? givenRow)
    {
        if (givenRow > 0 && sample.Rows[0].Number != givenRow)
        {
            throw new InputException($"Row {givenRow} is empty, so it cannot be the header. Correct --header-row.");
        }

        var firstFull = Math.Max(0, Enumerable.Range(0, sample.Rows.Count).FirstOrDefault(index => IsData(sample, index), -1));
        var index = givenRow switch { null => Choose(sample, firstFull), 0 => -1, _ => 0 };
        if (index < 0)
        {
            return new Header(null, [.. sample.Prevailing.Select(_ => "")], Start(sample, 0), IsShifted: false);
        }

        var row = sample.Rows[index];
        var first = Start(sample, index + 1);
        string[] headings = [.. Enumerable.Range(0, row.Count).Select(column => NameIndex.Tidy(row[column].ToString()))];
        var shifted = row.Width == row.Count && first < sample.Rows.Count && HasRowNames(sample, first, headings);
        return new Header(row, shifted ? ["", .. headings] : headings, first, shifted);
    }

    // Lines between the header and the data, such as units, hold text and no value.
    private static int Start(Sample sample, int from)
    {
        while (from < sample.Rows.Count && !Array.Exists(sample.Kinds[from], kind => kind.IsValue())
            && sample.Kinds[from].Contains(CellKind.Text))
        {
            from++;
        }

        return from;
    }

    private static bool IsData(Sample sample, int index)
    {
        var kinds = sample.Kinds[index];
        var (numbers, misfits, dated) = (0, 0, false);
        for (var column = 0; column < kinds.Length; column++)
        {
            var expected = sample.KindOf(column);
            numbers += expected == CellKind.Number && kinds[column] == expected ? 1 : 0;
            misfits += expected.IsValue() && kinds[column] != expected && kinds[column] != CellKind.Missing ? 1 : 0;
            dated |= expected == CellKind.Date && kinds[column] == expected;
        }

        var row = sample.Rows[index];
        return !IsPandasNumbering(row) && !Layout.Headings.MayBeDate(row[0].ToString())
            && (sample.Prevailing.Contains(CellKind.Date) ? dated && numbers > 0 : numbers > misfits);
    }

    private static bool IsPandasNumbering(Row row)
    {
        var skipped = row[0].IsEmpty ? 1 : 0;
        return row.Number == 1 && row.Width > 1
            && row.Texts().Skip(skipped).Index().All(cell => cell.Item == cell.Index.ToString(CultureInfo.InvariantCulture));
    }

    // Of the rows above the data, the one that names most columns; then the one with most text; then the lowest.
    private static int Choose(Sample sample, int firstFull)
    {
        var numberColumns = sample.Prevailing.Count(kind => kind == CellKind.Number);
        var dateColumn = Array.IndexOf(sample.Prevailing, CellKind.Date);
        var candidates = Enumerable.Range(0, firstFull)
            .Where(index => dateColumn < 0 || sample.Kinds[index].ElementAtOrDefault(dateColumn) != CellKind.Date)
            .Select(index => (
                Named: sample.Rows[index].Texts().Where((text, column) => text.Length > 0 && (column > 0 || sample.KindOf(0) == CellKind.Number
                    || HasRowNames(sample, firstFull, [.. sample.Rows[index].Texts()]))).Distinct().Take(sample.Prevailing.Length).Count(),
                NamesDate: sample.Rows[index].Texts().Any(Layout.Headings.IsDate),
                Texts: sample.Kinds[index].Count(kind => kind == CellKind.Text),
                Index: index))
            .Where(row => row.Named > 0 && (2 * row.Named > numberColumns || row.NamesDate || sample.Rows[row.Index].Count >= sample.Prevailing.Length
                && row.Named > 1) && (row.Texts > 0 || sample.Rows[row.Index].Width > 1 && CouldBeCodes(sample.Rows[row.Index])))
            .ToList();
        return candidates.Count == 0 ? -1 : candidates.Max().Index;
    }

    private static bool CouldBeCodes(Row row) => row.Texts().All(text => text.All(char.IsAsciiDigit));

    private static bool HasRowNames(Sample sample, int first, string[] headings)
    {
        var rows = sample.Rows.Skip(first).Where(CellKinds.HasNumber).ToList();
        return sample.Prevailing.Length == headings.Length + 1 && rows.TrueForAll(row => row.Count == headings.Length + 1)
            && (sample.KindOf(0) == CellKind.Date && !Layout.Headings.MayBeDate(headings[0]) && !headings[0].Contains(' ', StringComparison.Ordinal)
                || rows.Count > 2 && rows.Index().All(row => row.Item[0].SequenceEqual((row.Index + 1).ToString(CultureInfo.InvariantCulture))));
    }
}
