using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;
using EvtCluster.Tables.Layout;
using EvtCluster.Tables.PositionFiles;

namespace EvtCluster.Tables;

/// <summary>Reads a positions file, in any form that a table may have. docs/books.md lists its columns.</summary>
public sealed class PositionReader
{
    private static readonly ReadLimits Limits = new() { Bytes = 256 << 20, Rows = 1 << 21 };

    private readonly Sheet sheet;
    private readonly PositionFileOptions options;
    private readonly PositionColumns columns;
    private readonly PositionRows rows;
    private readonly List<Warning> warnings = [];

    private PositionReader(Sheet sheet, PositionFileOptions options)
    {
        (this.sheet, this.options) = (sheet, options);
        using var source = sheet.Rows.GetEnumerator();
        var sample = new Sample(source, headerRow: 0).RequireValues();
        columns = new PositionColumns(sample, sheet, options);
        var filter = new RowFilter(columns.Header, options.Where, "positions-where");
        rows = new PositionRows(sample, columns, filter);
    }

    /// <exception cref="InputException">The file is ambiguous or damaged, or a line is malformed.</exception>
    public static Positions Read(
        Stream stream, string source, PositionFileOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new PositionFileOptions();
        var reading = new ReadOptions { Encoding = options.Reading.Encoding, Sheet = options.Sheet, Limits = Limits };
        return SheetOpener.Read(
            stream, source, reading, sheet => new PositionReader(sheet, options).Finish(source), cancellation);
    }

    private static string? TextIn(Row row, int? column) =>
        column is { } place && !row[place].IsEmpty ? NameIndex.Tidy(row[place].ToString()) : null;

    private static string? WordIn(Row row, int? column) =>
        TextIn(row, column) is { } text && !CellKinds.IsMissing(text) ? text : null;

    private static T? ChoiceIn<T>(Row row, int? column, string role)
        where T : struct, Enum
    {
        if (WordIn(row, column) is not { } text)
        {
            return null;
        }

        // A plural, such as futures, is as clear.
        var choices = Enum.GetValues<T>().ToDictionary(OptionText.Name, StringComparer.OrdinalIgnoreCase);
        return choices.TryGetValue(text, out var choice) || choices.TryGetValue(text.TrimEnd('s', 'S'), out choice)
            ? choice
            : throw new InputException(
                $"Row {row.Number} has the {role} {Wording.Quote(text)}, which is not known. "
                + $"Write one of {string.Join(", ", choices.Keys)}, or leave the cell empty.");
    }

    private Positions Finish(string source)
    {
        var sizes = Sizes();
        var held = rows.WithoutTotals(sizes);
        var lines = Lines(held.ConvertAll(place => rows.Lines[place]), [.. held.Select(place => sizes[place])]);
        Warning?[] all =
        [
            ReadingWarnings.Encoding(sheet, lines.Select(line => line.Asset)),
            ReadingWarnings.Skipped(rows.Skipped),
            DoubtAboutSizes(),
            .. warnings,
        ];
        return new Positions(lines, ReadingWarnings.From(source, all.OfType<Warning>()));
    }

    private Warning? DoubtAboutSizes() => options.ExposureColumn is null && columns.Exposure is { } column
        && columns.Header.Names[column] is var heading && PositionWords.HeadsEitherSize(heading)
        ? new Warning(
            "exposures-assumed",
            $"Column {Wording.Quote(heading)} was taken for amounts of money. If it counts shares or contracts, name "
            + "it with `quantity-column`; if not, with `exposure-column`.")
        : null;

    private double[] Sizes()
    {
        var byColumn = rows.Lines.GroupBy(columns.SizeIn)
            .ToDictionary(group => group.Key, group => new Queue<double>(Numbers(group.Key, [.. group])!));
        return [.. rows.Lines.Select(row => byColumn[columns.SizeIn(row)].Dequeue())];
    }

    /// <summary>NaN where a cell is empty; null if there is no such column.</summary>
    private double[]? Numbers(int? column, List<Row> lines)
    {
        if (column is not { } place)
        {
            return null;
        }

        // A size is never missing, even one that equals the data's code for that.
        var isSize = place == columns.Exposure || place == columns.Quantity;
        var reading = new ReadOptions { Missing = isSize ? [] : options.Reading.Missing };
        var (numbers, mark) = (new NumberColumn(columns.Header.NameOf(place), reading), options.Reading.DecimalMark);
        lines.ForEach(row => numbers.Add(row, place));
        return numbers.Finish(mark, mark is null && sheet.ImpliesDecimalPoint)
            ?? throw new InputException(numbers.Problem!);
    }

    private List<PositionLine> Lines(List<Row> held, double[] sizes)
    {
        var sideColumn = SideColumn.Find(columns, held, sizes, warnings);
        var sides = SideColumn.Read(sideColumn, held, sizes);
        var currencies = CurrencyColumn.Read(columns, held, options.Book, warnings);
        var dates = SnapshotColumn.Read(columns, held, options.Reading.DateOrder, warnings);
        var multipliers = Numbers(columns.Quantity is null ? null : columns.Multiplier, held);
        var gammas = Numbers(columns.Gamma, held);
        var ids = IdColumn(held, dates);
        int?[] unused = [ids is null ? columns.Id : null, dates is null ? columns.Date : null, columns.Side];
        int[] tags = [.. columns.Tags.Concat(unused.OfType<int>()).Where(column => column != sideColumn)];
        return [.. held.Select((row, place) =>
        {
            var isExposure = columns.SizeIn(row) == columns.Exposure;
            return Holdings.Checked(new PositionLine
            {
                Row = row.Number,
                Asset = NameIndex.Tidy(rows.LabelOf(row)),
                Id = TextIn(row, ids),
                Exposure = isExposure ? sizes[place] : null,
                Quantity = isExposure ? null : sizes[place],
                Multiplier = isExposure ? null : Present(multipliers?[place]),
                Side = sides[place],
                Date = dates?[place],
                Currency = currencies[place],
                Valuation = ChoiceIn<Valuation>(row, columns.Valuation, "valuation"),
                Shift = ChoiceIn<Shift>(row, columns.Shift, "shift"),
                Gamma = Present(gammas?[place]),
                Proxy = WordIn(row, columns.Proxy),
                Tags = TagsIn(row, tags),
            });
        })];

        static double? Present(double? value) => value is double.NaN ? null : value;
    }

    // A column called id may as well number accounts, and is then one more tag.
    private int? IdColumn(List<Row> held, DateOnly[]? dates)
    {
        var seen = new HashSet<(DateOnly?, string)>();
        var repeat = held.Where((row, place) => TextIn(row, columns.Id) is { } id && !seen.Add((dates?[place], id)))
            .FirstOrDefault();
        if (repeat is null)
        {
            return columns.Id;
        }

        warnings.Add(new Warning(
            "ids-repeat",
            $"Row {repeat.Number} has the id of an earlier line, {Wording.Quote(TextIn(repeat, columns.Id))}, so the "
            + "ids count as a tag and lines are named by their assets. Give each line its own id."));
        return null;
    }

    private Dictionary<string, string>? TagsIn(Row row, int[] tags)
    {
        var found = new Dictionary<string, string>();
        foreach (var column in tags)
        {
            if (TextIn(row, column) is { } text)
            {
                found.TryAdd(columns.Header.Names[column], text);
            }
        }

        return found.Count > 0 ? found : null;
    }
}
