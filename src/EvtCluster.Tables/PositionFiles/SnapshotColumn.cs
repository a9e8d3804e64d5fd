using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.PositionFiles;

/// <summary>Reads the date of the snapshot that each line belongs to.</summary>
internal static class SnapshotColumn
{
    /// <summary>Null where the file has no snapshots.</summary>
    public static DateOnly[]? Read(PositionColumns columns, List<Row> rows, DateOrder? order, List<Warning> warnings)
    {
        if (columns.Date is not { } column)
        {
            return null;
        }

        var heading = columns.Header.NameOf(column);
        var snapshots = rows.Select(row => row[column].ToString()).Distinct().Count();
        if (snapshots > 1 && AreDatesOfPurchase(columns, rows, snapshots))
        {
            warnings.Add(new Warning(
                "dates-ignored",
                $"No asset recurs under another date in column {Wording.Quote(heading)}, so those are taken for dates "
                + "of purchase and not of snapshots, and every line is held."));
            return null;
        }

        try
        {
            var dates = new DateColumn(
                heading, DateForm.Of(rows, column) ?? DateForm.Text, new ReadOptions { DateOrder = order });
            return rows.Find(row => !dates.TryAdd(row[column], row.Number)) is { } broken
                ? throw new InputException(
                    $"Row {broken.Number}, column {Wording.Quote(heading)}, has {Wording.Quote(broken[column])}, "
                    + "which is not a date. Write its snapshot's date like 2024-01-31.")
                : Array.ConvertAll(dates.Finish(), DateOnly.FromDayNumber);
        }
        catch (InputException) when (snapshots == 1)
        {
            // One book needs no date, so one that is unreadable or ambiguous is no reason to refuse it.
            return null;
        }
    }

    // Two books with nothing in common may follow each other, but not a book of one line, or a third such book.
    private static bool AreDatesOfPurchase(PositionColumns columns, List<Row> rows, int dates)
    {
        var recurs = rows.GroupBy(row => NameIndex.Key(row[columns.Asset].ToString()))
            .Any(lines => lines.DistinctBy(row => row[columns.Date!.Value].ToString()).Count() > 1);
        return !recurs && (dates > 2 || dates == rows.Count);
    }
}
