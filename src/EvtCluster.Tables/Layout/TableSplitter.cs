using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>
/// Lets through one of the tables that stand one under another in a sheet, each with its titles and header.
/// </summary>
internal sealed class TableSplitter
{
    private const int MostHeld = 200;
    private const int LongestHeld = 1 << 18;
    private const int FewestRows = 2;

    /// <summary>The rows since the last row of data, which start the next table if more data follows.</summary>
    private readonly List<Row> held = [];
    private readonly List<string> titles = [];
    private int table;
    private int dataRows;
    private (int Number, int Count) lastData = (-1, 0);
    private string firstCell = "";
    private string[] headerCells = [];

    /// <param name="wanted">From 1; null where the sheet must hold only one.</param>
    /// <exception cref="InputException">There are several tables and none was chosen, or fewer than wanted.</exception>
    public static IEnumerable<Row> Select(IEnumerable<Row> rows, int? wanted) =>
        new TableSplitter().Split(rows, wanted);

    private IEnumerable<Row> Split(IEnumerable<Row> rows, int? wanted)
    {
        var chosen = (wanted ?? 1) - 1;
        foreach (var row in rows)
        {
            var goesOn = row.Number == lastData.Number + 1 && row.Count == lastData.Count && dataRows >= FewestRows
                && (!double.IsNaN(row.Stored(row.Count - 1)) || row[0] is [>= '0' and <= '9', ..]
                    || row[row.Count - 1] is [>= '0' and <= '9' or '-', ..]);
            var isData = goesOn || IsData(row);
            if (row.IsBlank || (!isData && TryHold(row)))
            {
                continue;
            }

            if (isData && !goesOn)
            {
                Enter(row);
            }

            if (table > chosen && wanted is not null)
            {
                yield break;
            }

            if (table == chosen)
            {
                for (var index = 0; index < held.Count; index++)
                {
                    yield return held[index];
                }

                yield return row;
            }

            held.Clear();
            lastData = (row.Number, row.Count);
        }

        Check(wanted);
        foreach (var row in held)
        {
            yield return row;
        }
    }

    // The lines of a preamble, such as "Rows,250", start with a word.
    private static bool IsData(Row row)
    {
        var first = Enumerable.Range(0, row.Width).FirstOrDefault(column => !row[column].IsEmpty);
        var startsWithValue = CellKinds.Of(row, first).IsValue() || DateForm.Periods.ReadOwn(row[first]).IsDate;
        return CellKinds.HasNumber(row) && (startsWithValue || CellKinds.Has(row, CellKind.Date));
    }

    private bool TryHold(Row row)
    {
        var fits = held.Count < MostHeld && row.Length <= LongestHeld;
        if (fits)
        {
            held.Add(row.Copy());
        }

        return fits;
    }

    /// <summary>Takes a row of data that does not plainly go on from the one before.</summary>
    private void Enter(Row row)
    {
        var words = held.FindAll(above => CellKinds.Has(above, CellKind.Text) && !CellKinds.Has(above, CellKind.Date)
            && CellKinds.Of(above, 0) != CellKind.Number && !above.IsComment);
        if (dataRows >= FewestRows && StartsTable(words, row))
        {
            (table, dataRows) = (table + 1, 0);
        }
        else if (dataRows < FewestRows && words.Count > 0)
        {
            dataRows = 0;
        }

        if (dataRows++ == 0)
        {
            var title = words.Count > 0 ? $", {Wording.Quote(string.Join(' ', words[0].Texts()).Trim())}" : "";
            titles.RemoveRange(table, titles.Count - table);
            titles.Add($"{table + 1} (row {(words.Count > 0 ? words[0] : row).Number}{title})");
            (firstCell, headerCells) = (row[0].ToString(), words is [.., var last] ? [.. last.Texts()] : []);
        }
    }

    private bool StartsTable(List<Row> words, Row data)
    {
        if (words.Count == 0)
        {
            return false;
        }

        var isSetApart = data.Number - lastData.Number - 1 > held.Count;
        var startsAgain = data[0].SequenceEqual(firstCell) && !CellKinds.Has(data, CellKind.Text);

        // Pages and files that were put end to end repeat their header.
        if (words.TrueForAll(row => row.Texts().SequenceEqual(headerCells)))
        {
            return startsAgain && data.Width > 1 && (isSetApart || CellKinds.Of(data, 0) == CellKind.Date);
        }

        var header = words.FindLast(row => row.Width >= data.Width && !CellKinds.HasNumber(row));
        if (header is null)
        {
            return isSetApart && startsAgain;
        }

        var headsDates = data.Width > 1 && (header[0].IsEmpty || Headings.SpeaksOfTime(header[0].ToString()));
        return isSetApart || headsDates || (words.Count > 1 && data.Width > 1);
    }

    private void Check(int? wanted)
    {
        if (wanted is null && table > 0)
        {
            throw new InputException(
                $"The file holds {table + 1} tables: {Wording.List(titles, shown: 10)}. Choose one with `table`.");
        }

        if (wanted > table + 1)
        {
            throw new InputException(
                $"`table` has {wanted}, but the file holds {Wording.Count(table + 1, "table")}. Give a lower number.");
        }
    }
}
