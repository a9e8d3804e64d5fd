using System.Globalization;
using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>
/// Which column holds the dates, which may name the assets of a long table, and which are read as numbers.
/// </summary>
internal sealed record ColumnRoles(int? Date, DateForm DateForm, int? Asset, bool AssetIsNamed, int[] Values)
{
    private const int LongestStep = 35;

    public static ColumnRoles Of(Sample sample, Header header, ReadOptions options)
    {
        var rows = sample.Rows.Skip(header.FirstData)
            .Where(row => CellKinds.HasNumber(row) || CellKinds.Has(row, CellKind.Date)).ToList();
        int[] columns = [.. Enumerable.Range(0, header.Names.Length)];
        var date = IsNone(options.DateColumn) ? null
            : options.DateColumn is { } dateName ? header.Find(dateName, "`date-column`")
            : FindDate(sample, header, rows, columns);

        int? First(Func<int, bool> test) =>
            columns.Where(column => column != date && test(column)).Cast<int?>().FirstOrDefault();
        var named = IsNone(options.AssetColumn) ? null
            : options.AssetColumn is { } assetName ? header.Find(assetName, "`asset-column`")
            : date is null ? null
            : First(column =>
                Headings.IsAsset(header.Names[column])
                    && (sample.KindOf(column) == CellKind.Text || AreCodes(header, column)));
        if (named is not null && date is null)
        {
            throw new InputException(
                "A long table needs dates to line its assets up. Name their column with `date-column`.");
        }

        var asset = named ?? (date is null || IsNone(options.AssetColumn)
            ? null
            : First(column => sample.KindOf(column) == CellKind.Text));
        var values = columns.Where(column => column != date && column != named && !IsRowLabel(header, rows, column));
        return new ColumnRoles(date, date is { } at ? FormOf(rows, at)
            ?? DateForm.Text : DateForm.Text, asset, named is not null, [.. values]);
    }

    private static bool IsNone(string? option) => "none".Equals(option, StringComparison.OrdinalIgnoreCase);

    // A wide table may well have a price column called Stock or Asset.
    private static bool AreCodes(Header header, int column) =>
        NameIndex.Key(header.Names[column]) is "TICKER" or "SYMBOL"
            || (NameIndex.Key(header.Names[column]) == "ASSET" && header.Names.Any(Headings.IsValue));

    private static bool IsRowLabel(Header header, List<Row> rows, int column) => header.Row is not null
        && (header.Names[column] == "__index_level_0__"
            || (column == 0 && header.Names.Length > 1 && (Headings.IsIndex(header.Names[0])
                ? rows.TrueForAll(row => !row[0].ContainsAny('.', ','))
                : Counts(header, rows, direction: 1))));

    // A first column such as Year, of whole numbers that only rise or only fall.
    private static bool Counts(Header header, List<Row> rows, int direction)
    {
        long?[] counts = [.. rows.Select(row =>
            long.TryParse(row[0], CultureInfo.InvariantCulture, out var count) ? count : (long?)null)];
        return rows.Count > 2 && header.Names.Length > 1 && Headings.IsCounter(header.Names[0])
            && counts.Zip(counts.Skip(1))
                .All(pair => direction > 0 ? pair.First < pair.Second : pair.First > pair.Second);
    }

    private static int? FindDate(Sample sample, Header header, List<Row> rows, int[] columns)
    {
        var dated = columns.Where(column => sample.KindOf(column) == CellKind.Date
            || (Headings.MayBeDate(header.Names[column]) && FormOf(rows, column) is not null && columns.Length > 1))
                .ToList();
        if (dated.Count > 1 && dated.Skip(1).Any(other => rows.Exists(row => !row[other].SequenceEqual(row[dated[0]]))))
        {
            return dated.FindAll(column => Headings.IsDate(header.Names[column])) is [var only]
                && dated.Select(column => header.Names[column].TrimEnd(".0123456789".ToCharArray())).Distinct()
                    .Count() == dated.Count
                ? only
                : throw new InputException(
                    $"The columns {Wording.Names(dated.Select(header.NameOf))} hold different dates. "
                        + "Choose one with `date-column`, or give each asset its own file.");
        }

        if (dated.Count > 0)
        {
            return dated[0];
        }

        // A column called Date is never passed over: its rows might be newest first.
        if (Array.FindIndex(header.Names, Headings.IsDate) is >= 0 and var named)
        {
            return named;
        }

        if (FormOf(rows, 0) is null && Counts(header, rows, direction: -1))
        {
            throw new InputException(
                $"Column {Wording.Quote(header.Names[0])} counts down, but holds no dates that can be read. "
                    + "Sort the rows oldest first, or give `date-column=none` to take them as they stand.");
        }

        var first = Array.FindIndex(sample.Prevailing, kind => kind != CellKind.Missing);
        return first < columns.Length - 1 && FormOf(rows, first) is { } form && RunsLikeDates(rows, first, form)
            ? first
            : null;
    }

    private static DateForm? FormOf(List<Row> rows, int column)
    {
        var (compact, serial) =
            (rows.Count(row => DateText.Compact(row[column]) > 0), rows.Count(row => DateText.Serial(row[column]) > 0));
        var numbers = rows.Count(row => CellKinds.Of(row, column) == CellKind.Number);
        return 2 * compact > numbers ? DateForm.Compact : 2 * serial > numbers ? DateForm.Serial : null;
    }

    // Without a heading to say so, numbers are dates only if they are whole and move one way in small steps.
    private static bool RunsLikeDates(List<Row> rows, int column, DateForm form)
    {
        int[] days = [.. rows.Select(row =>
            form == DateForm.Compact ? DateText.Compact(row[column]) : DateText.Serial(row[column]))];
        int[] steps = [.. days.Zip(days.Skip(1), (before, after) => after - before)];
        return steps.Length > 1 && days.All(day => day > 0) && (form == DateForm.Compact
            || (rows.TrueForAll(row => row[column].Length == 5) && days[0] != days[^1]
                && (steps.All(step => step is >= 0 and <= LongestStep)
                    || steps.All(step => step is <= 0 and >= -LongestStep))));
    }
}
