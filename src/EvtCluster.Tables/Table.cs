using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables.Books;
using EvtCluster.Tables.Versions;

namespace EvtCluster.Tables;

/// <summary>Numbers by asset and row, oldest first, whatever form the file had. Immutable.</summary>
public sealed class Table
{
    private const int PreviewAssets = 6;
    private const int PreviewRowsAtEachEnd = 3;

    internal Table(int[]? days, IReadOnlyList<Column> columns, Provenance provenance)
    {
        (Days, Columns, Provenance) = (days, columns, provenance);
        Usable = [.. columns.Where(column => column.Values is not null)];
        Assets = [.. Usable.Select(column => column.Name)];
        RowCount = Usable[0].Values!.Length;
        Dates = days is null ? null : Array.ConvertAll(days, DateOnly.FromDayNumber).AsReadOnly();
    }

    /// <summary>The columns that hold numbers and nothing unreadable.</summary>
    public IReadOnlyList<string> Assets { get; }

    public int RowCount { get; }

    /// <summary>Each row's date, or null for an undated table. Dates may repeat.</summary>
    public IReadOnlyList<DateOnly>? Dates { get; }

    /// <summary>
    /// SHA-256 of the names, dates and numbers, in hexadecimal: the same for the same content in any file form.
    /// </summary>
    public string Hash => field ??= TableBytes.Hash(this);

    public TableDescription Description => field ??= Describe();

    internal int[]? Days { get; }

    internal IReadOnlyList<Column> Columns { get; }

    internal IReadOnlyList<Column> Usable { get; }

    internal Provenance Provenance { get; }

    internal NameIndex Names => field ??= new NameIndex([.. Columns.Select(column => column.Name)]);

    /// <summary>An asset's values, NaN where one is missing.</summary>
    /// <exception cref="InputException">
    /// There is no such asset, or its column holds something that is not a number.
    /// </exception>
    public ReadOnlySpan<double> ValuesOf(string asset) => Require(asset, "the request").Values;

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later format.</exception>
    /// <exception cref="InputException">The table is over a limit.</exception>
    public static Table FromBytes(byte[] bytes, ReadLimits? limits = null) =>
        TableBytes.Read(bytes, limits ?? new ReadLimits());

    /// <summary>The table from its <see cref="HeadingBytes"/> and its <see cref="RowBytes"/>, in order.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later format.</exception>
    public static Table FromParts(byte[] heading, IReadOnlyList<byte[]> blocks) => TableBytes.Read(heading, blocks);

    public byte[] ToBytes() => TableBytes.Write(this, withHeading: true, 0, RowCount);

    /// <summary>The stored form without the rows.</summary>
    public byte[] HeadingBytes() => TableBytes.Write(this, withHeading: true, 0, 0);

    /// <summary>The stored form of some rows alone. Equal rows give equal bytes.</summary>
    public byte[] RowBytes(int start, int count) => TableBytes.Write(this, withHeading: false, start, count);

    /// <summary>
    /// The table as CSV, a line at a time and without line ends. It reads back with the same numbers.
    /// </summary>
    public IEnumerable<string> CsvLines() => TableCsv.Lines(this);

    /// <summary>Adds later rows and fills gaps. Rows that repeat stored ones change nothing.</summary>
    /// <exception cref="InputException">The rows name an unknown asset or contradict a stored value.</exception>
    public Table Append(Table rows) => TableMerger.Append(this, rows);

    /// <summary>As <see cref="Append(Table)"/>, except that event data takes a new event on a stored date.</summary>
    /// <param name="events">Whether the rows are events; null to tell from the stored dates. Prices never are.</param>
    public Table Append(Table rows, ValueKind kind, bool? events = null) =>
        (events ?? EventRows.AreIn(this, kind)) switch
        {
            true when kind == ValueKind.Prices =>
                throw new InputException(
                    "Prices have one row a date, so they cannot be `events`. Leave the option out."),
            true when Days is not null => EventRows.Append(this, rows),
            _ => TableMerger.Append(this, rows, mayBeEvents: kind == ValueKind.Losses),
        };

    /// <summary>Adds rows whose values replace the stored ones. An empty cell changes nothing.</summary>
    /// <exception cref="InputException">
    /// There are no dates, or it is not clear which row of a date is meant.
    /// </exception>
    public (Table Table, IEnumerable<CellChange> Cells) Correct(Table rows)
    {
        var corrected = TableMerger.Correct(this, rows);
        return (corrected, Differences(this, corrected));
    }

    /// <summary>The cells of the first table's rows that the second changes, fills or lacks, oldest first.</summary>
    public static IEnumerable<CellChange> Differences(Table before, Table after) => CellChange.Between(before, after);

    /// <summary>What was noticed in reading, and where the numbers do not look like <paramref name="kind"/>.</summary>
    /// <exception cref="InputException">The values are prices and a date repeats.</exception>
    public IReadOnlyList<Warning> Check(ValueKind kind)
    {
        var gap = kind == ValueKind.Prices && Dates is { } dates ? DateGaps.Find([.. dates.Zip(dates.Skip(1))]) : null;
        return [.. Description.Warnings, .. Plausibility.Check(this, kind), .. new[] { gap }.OfType<Warning>()];
    }

    /// <summary>The table without the rows after a day.</summary>
    internal Table Until(DateOnly? day) =>
        day is null ? this : At([.. Enumerable.Range(0, MarketData.RowsUntil(day, Dates, RowCount))]);

    /// <summary>Only these columns, without the rows that repeat a date for the sake of other columns.</summary>
    internal Table With(IReadOnlyList<Column> columns) => new Table(Days, columns, Provenance).At(
    [
        .. Enumerable.Range(0, RowCount).Where(row => row == 0 || Days is null || Days[row] != Days[row - 1]
            || columns.Any(column => !double.IsNaN(column.Values![row]))),
    ]);

    internal Column Require(string asset, string asker) => Require(Columns[Names.Find(asset, asker)]);

    internal static Column Require(Column column) =>
        column.Problem is null ? column : throw new InputException(column.Problem);

    /// <summary>A row as a user can find it: by its date, or by its place.</summary>
    internal string Locate(int row) => Dates is null ? $"at value {row + 1}" : Wording.Of($"on {Dates[row]:O}");

    private Table At(int[] rows)
    {
        if (rows.Length == RowCount)
        {
            return this;
        }

        var days = Array.ConvertAll(rows, row => Days![row]);
        var repeats = days.Distinct().Count() < days.Length ? Provenance.Repeats : null;
        return new Table(days, [.. Columns.Select(column => column.At(rows))], Provenance with { Repeats = repeats });
    }

    private TableDescription Describe()
    {
        var shown = Usable.Take(PreviewAssets).ToList();
        var preview = Enumerable.Range(0, RowCount)
            .Where(row => row < PreviewRowsAtEachEnd || row >= RowCount - PreviewRowsAtEachEnd)
            .Select(row =>
                new PreviewRow(row + 1, Dates?[row], shown.ConvertAll(column => OrNull(column.Values![row]))));
        var broken = Columns.Where(column => column is { Problem: not null, IsText: false }).ToList();
        IReadOnlyList<Warning> warnings = broken.Count == 0 ? Provenance.Warnings :
        [
            .. Provenance.Warnings,
            new(
                "unreadable-columns",
                $"{Wording.Names(broken.Select(column => column.Name))} cannot be used. {broken[0].Problem}"),
        ];
        return new TableDescription(Provenance.Files, RowCount, Dates?[0], Dates?[^1], [.. Columns.Select(Describe)],
            shown.ConvertAll(column => column.Name), [.. preview], warnings);
    }

    private static ColumnDescription Describe(Column column)
    {
        var (count, least, most) = (0, double.NaN, double.NaN);
        foreach (var value in column.Values ?? [])
        {
            count += double.IsNaN(value) ? 0 : 1;
            (least, most) = (double.MinNumber(least, value), double.MaxNumber(most, value));
        }

        return new ColumnDescription(
            column.Name, count, (column.Values?.Length ?? 0) - count, OrNull(least), OrNull(most), column.Problem);
    }

    internal static double? OrNull(double value) => double.IsNaN(value) ? null : value;
}

/// <summary>Where a table came from. It is stored with the table and is no part of its hash.</summary>
/// <param name="Repeats">Names the first two rows that share a date, if any do.</param>
internal sealed record Provenance(
    IReadOnlyList<FileDescription> Files, IReadOnlyList<Warning> Warnings, string? Repeats);
