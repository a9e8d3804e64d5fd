using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables.PositionFiles;

/// <summary>Reads the date of the snapshot that each line belongs to.</summary>
internal static class SnapshotColumn
{
    /// <summary>Null where the file has no snapshots.</summary>
    public static DateOnly[]? Read(PositionColumns columns, List<Row> rows, DateOrder? order, List<Warning> warnings)
    {
        if (columns.Date is not { } column)
        {
            warnings.AddRange(columns.Tags.Where(tag => MayBeSnapshots(columns, rows, tag)).Take(1).Select(tag =>
                new Warning(
                    "dates-ignored",
                    $"Assets recur under different dates in column {Wording.Quote(columns.Header.NameOf(tag))}, and "
                    + "every line is held. If those are the dates of snapshots of one book, head the column 'date'.")));
            return null;
        }

        var heading = columns.Header.NameOf(column);
        var snapshots = rows.Select(row => row[column].ToString()).Distinct().Count();
        if (snapshots > 1 && AreDatesOfPurchase(columns, rows, column, snapshots))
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
    private static bool AreDatesOfPurchase(PositionColumns columns, List<Row> rows, int column, int dates) =>
        !AnAssetRecurs(columns, rows, column)
        && (dates > 2 || dates == rows.Count || !Headings.IsDate(columns.Header.Names[column]));

    private static bool MayBeSnapshots(PositionColumns columns, List<Row> rows, int column) =>
        columns.Header.Names[column] is var heading
        && !Headings.IsDateOfDeal(heading) && !Headings.Mentions(heading, "TRADE")
        && (CellKinds.Of(rows[0], column) == CellKind.Date || Headings.MayBeDate(heading))
        && AnAssetRecurs(columns, rows, column);

    private static bool AnAssetRecurs(PositionColumns columns, List<Row> rows, int column) => rows
        .GroupBy(row => NameIndex.Key(row[columns.Asset].ToString()))
        .Any(lines => lines.DistinctBy(row => row[column].ToString()).Count() > 1);
}
