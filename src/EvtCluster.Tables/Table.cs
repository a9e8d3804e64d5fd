using EvtCluster.Extremes;
using EvtCluster.Tables.Books;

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

    /// <exception cref="InvalidDataException">
    /// The bytes are damaged, or of a format version that this release does not know.
    /// </exception>
    public static Table FromBytes(byte[] bytes) => TableBytes.Read(bytes);

    public byte[] ToBytes() => TableBytes.Write(this);

    /// <summary>Adds later rows. Rows that repeat stored ones change nothing.</summary>
    /// <exception cref="InputException">The rows name an unknown asset or contradict a stored value.</exception>
    public Table Append(Table rows) => TableMerger.Append(this, rows);

    /// <summary>What was noticed in reading, and where the numbers do not look like <paramref name="kind"/>.</summary>
    /// <exception cref="InputException">The values are prices and a date repeats.</exception>
    public IReadOnlyList<Warning> Check(ValueKind kind) =>
        [.. Description.Warnings, .. Plausibility.Check(this, Usable, kind)];

    internal Column Require(string asset, string asker) => Require(Columns[Names.Find(asset, asker)]);

    internal static Column Require(Column column) =>
        column.Problem is null ? column : throw new InputException(column.Problem);

    /// <summary>A row as a user can find it: by its date, or by its place.</summary>
    internal string Locate(int row) => Dates is null ? $"at value {row + 1}" : Wording.Of($"on {Dates[row]:O}");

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

    private static double? OrNull(double value) => double.IsNaN(value) ? null : value;
}

/// <summary>Where a table came from. It is stored with the table and is no part of its hash.</summary>
/// <param name="Repeats">Names the first two rows that share a date, if any do.</param>
internal sealed record Provenance(
    IReadOnlyList<FileDescription> Files, IReadOnlyList<Warning> Warnings, string? Repeats);
