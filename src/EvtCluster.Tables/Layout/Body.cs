using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>Takes the rows under the header into columns, and tells them from the notes below.</summary>
internal sealed class Body(Header header, ColumnRoles roles, ReadOptions options, bool rowsMayBeShort)
{
    private const int MostNotes = 200;
    private string? firstNoteAsFault;

    public DateColumn? Dates { get; } = roles.Date is { } column
        ? new(header.NameOf(column), roles.DateForm, options.DateOrder)
        : null;

    public NumberColumn[] Columns { get; } =
        [.. roles.Values.Select(column => new NumberColumn(header.NameOf(column), options.DecimalMark))];

    public AssetLabels? Labels { get; } = roles.Asset is null ? null : new AssetLabels();

    public List<int> RowNumbers { get; } = [];

    public List<int> ShortRows { get; } = [];

    public List<Row> Notes { get; } = [];

    public void Add(Row row)
    {
        if (IsComment(row) || RepeatsHeader(row))
        {
            return;
        }

        if (Dates is null ? IsUndatedNote(row) : !Dates.TryAdd(row[roles.Date!.Value], row.Number))
        {
            AddNote(row);
            return;
        }

        if (firstNoteAsFault is not null)
        {
            throw new InputException(firstNoteAsFault);
        }

        CheckWidth(row);
        RowNumbers.Add(row.Number);
        options.Limits.CheckValues(
            (long)RowNumbers.Count * (Columns.Length - (roles.Asset is null || roles.AssetIsNamed ? 0 : 1)));
        Labels?.Add(row[roles.Asset!.Value]);
        for (var index = 0; index < Columns.Length; index++)
        {
            Columns[index].Add(row, roles.Values[index]);
        }
    }

    private static bool IsComment(Row row) => double.IsNaN(row.Stored(0)) && row[0] is ['#'] or ['#', ' ', ..];

    private bool RepeatsHeader(Row row) => header.Row is { } names && row.Width == names.Width
        && row[0].SequenceEqual(names[0]) && row.Texts().SequenceEqual(names.Texts())
        && CellKinds.Has(row, CellKind.Text);

    private bool IsUndatedNote(Row row)
    {
        if (CellKinds.Of(row, 0) == CellKind.Text && Headings.IsTotal(row[0].ToString()))
        {
            return true;
        }

        // A lone word straight under the numbers is more likely a bad cell than a note.
        return !CellKinds.HasNumber(row) && CellKinds.Has(row, CellKind.Text) && row[0] is not [>= '0' and <= '9', ..]
            && (Notes.Count > 0 || row.Number > RowNumbers.LastOrDefault() + 1
                || (row.Width <= 2 && row[0].ContainsAny(' ', ':')) || (row.Width == 1 && header.Names.Length > 1));
    }

    private void AddNote(Row row)
    {
        var column = roles.Date ?? 0;
        var cell = row[column];
        var fault = $"Row {row.Number}, column {Wording.Quote(header.NameOf(column))}, has "
            + $"{Wording.Quote(cell)}, which is not "
            + (Dates is null
            ? "a number. Correct the cell, or empty it if the value is missing."
            : "a date. Write it like 2024-01-31 or remove the row; `date-column` names another column, or none.");
        if (!CellKinds.Has(row, CellKind.Text) && !CellKinds.HasNumber(row) && !CellKinds.Has(row, CellKind.Date))
        {
            return;
        }

        firstNoteAsFault ??= fault;
        var isBrokenData = Dates is not null && CellKinds.HasNumber(row) && !Headings.IsTotal(row[0].ToString())
            && (cell is [] or [>= '0' and <= '9', ..]
                || (Notes.Count == 0 && row.Number == RowNumbers.LastOrDefault() + 1
                    && row.Width == header.Names.Length && !cell.Contains(':')));
        if (isBrokenData || RowNumbers.Count == 0 || Notes.Count == MostNotes)
        {
            throw new InputException(firstNoteAsFault);
        }

        Notes.Add(row.Copy());
    }

    private void CheckWidth(Row row)
    {
        if (row.Width > header.Names.Length)
        {
            throw new InputException(
                $"Row {row.Number} has {row.Width} cells, but the table has "
                + $"{Wording.Count(header.Names.Length, "column")}. "
                + "Put quotes round numbers that hold the delimiter, or name every column in "
                + "the header (`header-row`).");
        }

        if (rowsMayBeShort && row.Count < (header.Row?.Width ?? header.Names.Length))
        {
            ShortRows.Add(row.Number);
        }
    }
}
