using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables.PositionFiles;

/// <summary>Tells a positions file's lines from its titles, notes and totals.</summary>
internal sealed class PositionRows
{
    private readonly PositionColumns columns;

    public PositionRows(Sample sample, PositionColumns columns, RowFilter filter)
    {
        this.columns = columns;
        var header = columns.Header;
        Skipped = [.. sample.Rows.Take(header.FirstData).Where(row => row != header.Row).Select(SkippedRow.Of)];
        Row? firstNote = null;
        var lastRow = header.Row?.Number ?? 0;
        foreach (var row in filter.Apply(sample.From(header.FirstData)).Select(row => row.Copy()))
        {
            var isSized = CellKinds.Of(row, columns.SizeIn(row)) == CellKind.Number;
            if (IsAside(row) || (Lines.Count > 0 && !isSized && IsTotal(LabelOf(row))))
            {
                Skipped.Add(SkippedRow.Of(row));
            }
            else if (Lines.Count > 0 && !isSized && (firstNote is not null || IsNote(row, lastRow)))
            {
                Skipped.Add(SkippedRow.Of(row));
                firstNote ??= row;
            }
            else
            {
                // What passed for a note was a broken line, if a sound one follows it.
                Check(firstNote ?? row);
                Lines.Add(row);
                lastRow = row.Number;
            }
        }

        if (Lines.Count == 0)
        {
            throw new InputException("The file holds no position. Give at least one.");
        }
    }

    public List<Row> Lines { get; } = [];

    public List<SkippedRow> Skipped { get; }

    public string LabelOf(Row row) =>
        row[columns.Asset].IsEmpty ? row.Texts().FirstOrDefault(IsTotal) ?? "" : row[columns.Asset].ToString();

    /// <summary>
    /// The places of the lines that are no totals. SUM and TOTAL are also assets, so such a line is a total only if it
    /// adds up the lines above, or those since the last total.
    /// </summary>
    public List<int> WithoutTotals(double[] sizes)
    {
        var held = new List<int>();
        var (all, section) = (0.0, 0.0);
        foreach (var (place, size) in sizes.Index())
        {
            var rounding = Math.Min(0.5 * held.Count, 1e-4 * Math.Abs(size)) + 1e-9;
            var addsUp = Math.Min(Math.Abs(size - all), Math.Abs(size - section)) <= rounding;
            if (held.Count > 0 && IsTotal(LabelOf(Lines[place]))
                && (addsUp || Lines[place][columns.Asset].IsEmpty))
            {
                Skipped.Add(SkippedRow.Of(Lines[place]));
                section = 0;
                continue;
            }

            held.Add(place);
            (all, section) = (all + size, section + size);
        }

        return held;
    }

    // Also as a pivot table or a broker labels one: Rates Total.
    private static bool IsTotal(string label) => Headings.IsTotal(label)
        || (Headings.Words(label) is [.., var last] && Headings.IsAny(last, "TOTAL TOTALS SUBTOTAL"));

    // A position that lacks its exposure must not pass for a note.
    private static bool IsNote(Row row, int lastRow) => row.Texts().First(text => text.Length > 0) is var text
        && (text.Contains(": ", StringComparison.Ordinal) || (text.EndsWith('.') && text.Count(' ') > 2)
            || (row.Number > lastRow + 1 && text.Contains(' ', StringComparison.Ordinal)));

    private bool IsAside(Row row) => row[0] is ['#', ' ', ..]
        || (columns.Header.Row is { } names && row.Texts().SequenceEqual(names.Texts()))
        || (Lines.Count == 0 && row[columns.Asset].IsEmpty && !CellKinds.HasNumber(row));

    private void Check(Row row)
    {
        var size = columns.SizeIn(row);
        var heading = Wording.Quote(columns.Header.NameOf(size));
        var problem = CellKinds.Of(row, size) switch
        {
            _ when row.Width > columns.Header.Names.Length =>
                "has more cells than the header. Put quotes round numbers that hold the delimiter.",
            _ when LabelOf(row).Length == 0 => "names no asset. Fill the name in, or remove the row.",
            CellKind.Number => null,
            CellKind.Missing => $"has no {(columns.Exposure is null ? "quantity" : "exposure")} for "
                + $"{Wording.Quote(row[columns.Asset])}. Fill it in, or remove the row.",
            _ => $"has {Wording.Quote(row[size])} in column {heading}, which is not a number. Correct the cell.",
        };
        if (problem is not null)
        {
            throw new InputException($"Row {row.Number} {problem}");
        }
    }
}
