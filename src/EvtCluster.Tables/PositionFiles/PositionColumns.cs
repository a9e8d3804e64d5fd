using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables.PositionFiles;

/// <summary>A positions file's header, and the part that each of its columns plays.</summary>
internal sealed class PositionColumns
{
    private readonly Sample sample;
    private readonly HashSet<int> taken = [];

    public PositionColumns(Sample sample, Sheet sheet, PositionFileOptions options)
    {
        this.sample = sample;
        Header = FindHeader(sheet, options);
        Exposure = Given(options.ExposureColumn, "`exposure-column`");
        Quantity = Given(options.QuantityColumn, "`quantity-column`");
        Side = Take(column => PositionWords.HeadsSides(Names[column]));
        Currency = Take(column => IsCalled(column, "CURRENCY CCY") && HoldsWords(column))
            ?? Take(column => Headings.IsCurrency(Names[column]) && HoldsWords(column));
        Valuation = Take(column => IsCalled(column, "VALUATION") && !sample.KindOf(column).IsValue());
        Shift = Take(column => IsCalled(column, "SHIFT") && HoldsWords(column));
        Proxy = Take(column => IsCalled(column, "PROXY"));
        Date = Take(column => IsCalled(column, "DATE")) ?? Take(column => PositionWords.HeadsSnapshots(Names[column]));
        Multiplier = Take(column => IsCalled(column, "MULTIPLIER MULT CONTRACTMULTIPLIER CONTRACTSIZE POINTVALUE"));
        Gamma = Take(column => IsCalled(column, "GAMMA")
            && (Valuation is not null || sample.KindOf(column) != CellKind.Text));
        Asset = Given(options.TickerColumn, "`ticker-column`") ?? FindAsset();
        Id = Take(column => IsCalled(column, "ID"));
        if (Exposure is null && Quantity is null)
        {
            (Exposure, Quantity) = FindSizes();
        }
    }

    public Header Header { get; }

    public int Asset { get; }

    public int? Exposure { get; }

    public int? Quantity { get; }

    public int? Multiplier { get; }

    public int? Gamma { get; }

    public int? Id { get; }

    public int? Side { get; }

    public int? Date { get; }

    public int? Currency { get; }

    public int? Valuation { get; }

    public int? Shift { get; }

    public int? Proxy { get; }

    /// <summary>The named columns that play no other part.</summary>
    public IEnumerable<int> Tags => Free.Where(column => !Headings.IsIndex(Names[column]));

    private string[] Names => Header.Names;

    private IEnumerable<int> Free => Enumerable.Range(0, Names.Length).Where(column => !taken.Contains(column));

    /// <summary>
    /// The column that gives a row's size. Where it has both an exposure and a quantity, the exposure.
    /// </summary>
    public int SizeIn(Row row) => (Exposure, Quantity) switch
    {
        ({ } exposure, { } quantity) => CellKinds.Of(row, exposure) == CellKind.Missing ? quantity : exposure,
        _ => (Exposure ?? Quantity).GetValueOrDefault(),
    };

    private bool IsCalled(int column, string words) => Headings.IsAny(Names[column], words);

    private bool HoldsWords(int column) => sample.KindOf(column) != CellKind.Number;

    private int? Given(string? name, string asker) => name is null ? null : Claim(Header.Find(name, asker));

    private int? Take(Func<int, bool> test) => Free.Where(test).ToList() is [var first, ..] ? Claim(first) : null;

    private int Claim(int column)
    {
        taken.Add(column);
        return column;
    }

    /// <summary>The one column that passes the first test that any passes.</summary>
    private int? Only(string role, string option, params Func<int, bool>[] tests) =>
        tests.Select(test => Free.Where(test).ToList()).FirstOrDefault(found => found.Count > 0) switch
        {
            null => null,
            [var only] => Claim(only),
            var several => throw new InputException(
                $"Any of {Wording.Names(several.Select(Header.NameOf))} may hold the {role}. Name one with {option}."),
        };

    private int FindAsset() => Only(
        "asset names",
        "`ticker-column`",
        column => NameIndex.Key(Names[column]) == "ASSET",
        column => IsCalled(column, "TICKER SYMBOL"),
        column => Headings.IsAsset(Names[column]),
        column => sample.KindOf(column) == CellKind.Text && !HoldsSides(column))
        ?? throw new InputException("No column holds the asset names. Head one 'asset', or give `ticker-column`.");

    private bool HoldsSides(int column) => sample.Rows.Skip(Header.FirstData).ToList() is { Count: > 1 } rows
        && rows.TrueForAll(row => PositionWords.SideOf(row[column].ToString()) is not null);

    private (int? Exposure, int? Quantity) FindSizes()
    {
        const string Options = "`exposure-column`, or a column of quantities with `quantity-column`";
        var exposure = Only(
            "exposures",
            Options,
            column => NameIndex.Key(Names[column]) == "EXPOSURE",
            column => PositionWords.HeadsExposures(Names[column]));

        // Beside a market value, a count of shares is one of two ways to size the line, and the user must choose.
        var hasAmounts = Free.Any(column => PositionWords.HeadsAmounts(Names[column]) && !HoldsWords(column));
        var quantity = Take(column => PositionWords.HeadsQuantities(Names[column]))
            ?? Take(column => exposure is null && !hasAmounts && PositionWords.HeadsUnits(Names[column])
                && !HoldsWords(column));
        if (exposure is not null || quantity is not null)
        {
            return (exposure, quantity);
        }

        var numbers = Only("exposures", Options, column => !HoldsWords(column)
            && !(column == 0 && Header is { Row: not null, Names: ["", ..] }));
        return numbers is { } found && !IsCalled(found, "PRICE")
            ? (found, null)
            : throw new InputException(
                "No column holds the exposures. Head one 'exposure' or 'quantity', or give `exposure-column`.");
    }

    // Every line under the header is a position, so that a first one with a bad exposure is not taken for units or for
    // the header.
    private Header FindHeader(Sheet sheet, PositionFileOptions options)
    {
        var rows = sample.Rows.ToList();
        var given = options.ExposureColumn ?? options.QuantityColumn;
        var index = rows.FindIndex(row => given is null
            ? row.Texts().Any(Headings.IsAsset) && row.Texts().Any(HeadsSizes)
            : row.Texts().Any(text => NameIndex.Key(text) == NameIndex.Key(given)) && !CellKinds.HasNumber(row));
        if (index < 0)
        {
            var found = Header.Of(sample, sheet.HeaderRow);
            if (found.Row is not { } lowest)
            {
                return found;
            }

            index = rows.IndexOf(lowest);
            while (index > 0 && rows[index - 1].Number == rows[index].Number - 1
                && rows[index - 1].Width == lowest.Width && sample.Kinds[index - 1].All(kind => kind == CellKind.Text))
            {
                index--;
            }
        }

        return Header.At(sample, index) with { FirstData = index + 1 };

        static bool HeadsSizes(string heading) =>
            PositionWords.HeadsAmounts(heading) || PositionWords.HeadsQuantities(heading)
                || PositionWords.HeadsUnits(heading);
    }
}
