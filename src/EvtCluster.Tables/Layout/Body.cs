using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>Takes the rows under the header into columns, and tells them from the notes below.</summary>
internal sealed class Body
{
    private const int MostNotes = 200;
    private const int MostBrokenAssets = 20_000;
    private readonly Header header;
    private readonly ColumnRoles roles;
    private readonly bool rowsMayBeShort;
    private string? firstNoteAsFault;

    public Body(Sample sample, Header header, ColumnRoles roles, ReadOptions options, bool rowsMayBeShort)
    {
        (this.header, this.roles, this.rowsMayBeShort) = (header, roles, rowsMayBeShort && roles.Block is null);
        var axis = roles.Axis;
        Dates = axis.Date is [var first, ..] ? new DateColumn(header.NameOf(first), axis.Form, options) : null;
        Counter = axis.Counter is { } counter
            ? new CounterColumn(counter, sample.KindOf(counter) != CellKind.Number)
            : null;
        Assets = roles.Asset is { } asset ? LabelsOf(asset) : null;
        Labels = Array.ConvertAll(roles.Labels, LabelsOf);
        var mayBeLong = Assets is not null || Labels.Length > 0;
        Columns = Array.ConvertAll(roles.Values, column =>
            new NumberColumn(header.NameOf(column), options, mayBeLong && sample.KindOf(column) == CellKind.Number));

        LabelColumn LabelsOf(int column) => new(header.NameOf(column), options.Limits.Columns);
    }

    public ColumnRoles Roles => roles;

    public DateColumn? Dates { get; }

    public CounterColumn? Counter { get; }

    public NumberColumn[] Columns { get; }

    public LabelColumn? Assets { get; }

    public LabelColumn[] Labels { get; }

    /// <summary>The assets of a long table that have a row that cannot be read, with the first such row.</summary>
    public Dictionary<string, string> Broken { get; } = [];

    public List<int> RowNumbers { get; } = [];

    public List<int> ShortRows { get; } = [];

    public List<SkippedRow> Notes { get; } = [];

    public void Add(Row row)
    {
        if (row.IsComment || RepeatsHeader(row) || (roles.Block is { } block && HasEnded(row, block)))
        {
            return;
        }

        if (row.Width > header.Names.Length && CellKinds.HasNumber(row) && HasAsset(row)
            && CellKinds.Of(roles.Axis.DateIn(row)).IsValue())
        {
            Broken.TryAdd(AssetIn(row), TooWide(row));
            return;
        }

        if (Dates is null ? IsUndatedNote(row) : !Dates.TryAdd(roles.Axis.DateIn(row), row.Number, ClockIn(row)))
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
        Counter?.Add(row);
        Assets?.Add(row[roles.Asset!.Value]);
        for (var index = 0; index < Labels.Length; index++)
        {
            Labels[index].Add(row[roles.Labels[index]]);
        }

        for (var index = 0; index < Columns.Length; index++)
        {
            Columns[index].Add(row, roles.Values[index]);
        }
    }

    // A shorter series is padded with blanks, marks or zeros.
    private static bool HasEnded(Row row, int[] block) => (row[block[0]] is "0" || CellKinds.IsMissing(row[block[0]]))
        && Array.TrueForAll(block, column => row[column] is "0" || CellKinds.IsMissing(row[column]));

    // In a long table that has begun, a broken row is the fault of its own asset alone.
    private bool HasAsset(Row row) => roles.Asset is { } asset && !row[asset].IsEmpty && Dates is not null
        && RowNumbers.Count > 0 && Broken.Count < MostBrokenAssets;

    private string AssetIn(Row row) => NameIndex.Tidy(row[roles.Asset!.Value].ToString());

    private TimeOfDay? ClockIn(Row row) => roles.Axis.TimeOfDay is { } column
        ? TimeText.Read(row[column]) ?? TimeText.Read($"0{row[column]}") ?? TimeText.Read($"{row[column]}:00")
        : null;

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
        if (!CellKinds.Has(row, CellKind.Text) && !CellKinds.HasNumber(row) && !CellKinds.Has(row, CellKind.Date))
        {
            return;
        }

        var cell = Dates is null ? row[0] : roles.Axis.DateIn(row);
        var wanted = Dates is null
            ? "a number. Correct the cell, or empty it if the value is missing."
            : "a date. Write it like 2024-01-31 or remove the row; `date-column` names another column, or none.";
        var heading = Wording.Quote(Dates?.Name ?? header.NameOf(0));
        var fault = $"Row {row.Number}, column {heading}, has {Wording.Quote(cell)}, which is not {wanted}";
        var isData = Dates is not null && CellKinds.HasNumber(row) && !Headings.IsTotal(row[0].ToString());
        var followsData = Notes.Count == 0 && row.Number == RowNumbers.LastOrDefault() + 1;
        var isBrokenData = isData
            && (cell is [] or [>= '0' and <= '9', ..]
                || (followsData && row.Width == header.Names.Length && !cell.Contains(':')));
        if (isData && HasAsset(row) && (isBrokenData || Assets!.Has(row[roles.Asset!.Value])))
        {
            Broken.TryAdd(AssetIn(row), fault);
            return;
        }

        firstNoteAsFault ??= fault;
        if (isBrokenData || RowNumbers.Count == 0 || Notes.Count == MostNotes)
        {
            throw new InputException(firstNoteAsFault);
        }

        Notes.Add(SkippedRow.Of(row));
    }

    private string TooWide(Row row) =>
        $"Row {row.Number} has {row.Width} cells, but the table has {Wording.Count(header.Names.Length, "column")}. "
        + "Put quotes round numbers that hold the delimiter, or name every column in the header (`header-row`).";

    private void CheckWidth(Row row)
    {
        if (row.Width > header.Names.Length)
        {
            throw new InputException(TooWide(row));
        }

        if (rowsMayBeShort && row.Count < (header.Row?.Width ?? header.Names.Length))
        {
            ShortRows.Add(row.Number);
        }
    }
}
