using System.Text.RegularExpressions;
using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>Names the columns of a header of several rows: field over ticker, or ticker over field.</summary>
internal sealed partial class StackedHeader
{
    private const int MostRows = 4;
    private readonly Header header;
    private readonly List<Row> rows;

    /// <summary>The columns of numbers.</summary>
    private readonly int[] series;

    /// <summary>
    /// Each row's text for every column, a merged or blank cell taking that on its left. Lowest first.
    /// </summary>
    private readonly List<Layer> layers;
    private readonly int width;

    private StackedHeader(Sample sample, Header header)
    {
        this.header = header;
        rows = [.. sample.Rows.Take(header.FirstData).TakeLast(MostRows).Reverse()];
        width = Math.Max(header.Names.Length, sample.Prevailing.Length);
        series = [
            .. Enumerable.Range(0, width).Where(column => DateHeading(column) is null && sample.KindOf(column) switch
            {
                CellKind.Number => column > 0 || !Headings.IsIndex(header.Names[0]),
                CellKind.Missing => rows.Exists(row => Cell(row, column) != ""),
                _ => false,
            })];
        layers = rows.ConvertAll(row => new Layer(row, Filled(column => Cell(row, column))));
        if (sample.Prevailing.Count(kind => kind == CellKind.Date) > 1)
        {
            // Series side by side may have their tickers over their dates, in the row of their fields.
            var overDates = Filled(column => sample.KindOf(column) == CellKind.Date ? Cell(header.Row!, column) : "");
            layers.Add(new Layer(header.Row!, overDates));
        }

        // A row of currencies is more often the prices' units than their tickers, so it is tried last.
        bool All(Layer layer, Func<string, bool> test) =>
            series.All(column => layer.Texts[column] is var text && (text == "" || test(text)));
        layers = [.. layers.Where(layer => !All(layer, text => text is "%" or ['(', .., ')'] or ['[', .., ']']))
            .OrderBy(layer => All(layer, NumberText.IsCurrency))];
    }

    /// <param name="field">The field to take under each ticker, if the user named one.</param>
    /// <exception cref="InputException">There are several fields for each ticker, and none was chosen.</exception>
    public static Header Resolve(Sample sample, Header header, string? field)
    {
        if (header.Row is null || header.IsShifted)
        {
            return header;
        }

        var stacked = new StackedHeader(sample, header);
        return (field is null ? null : stacked.Pick(field) ?? stacked.PickFromJoinedNames(field))
            ?? stacked.Whole(field);
    }

    // pandas writes the second for a blank cell of a header with several rows.
    private static string Cell(Row row, int column) => NameIndex.Tidy(row[column].ToString()) is var text
        && !text.StartsWith("Unnamed: ", StringComparison.Ordinal) ? text : "";

    private static bool AreDistinct(IEnumerable<string> names) =>
        names.ToList() is var all && !all.Contains("") && all.Distinct().Count() == all.Count;

    private static bool IsField(string text) => Headings.IsValue(text) || Headings.IsDailyRange(text);

    private string? DateHeading(int column) => rows.Select(row => Cell(row, column)).FirstOrDefault(Headings.MayBeDate);

    private string[] Filled(Func<int, string> textOf)
    {
        var texts = new string[width];
        for (var column = 0; column < width; column++)
        {
            texts[column] = textOf(column) is var own && own == "" && column > 0 ? texts[column - 1] : own;
        }

        return texts;
    }

    private Header? Pick(string field)
    {
        foreach (var fields in layers)
        {
            var picked = Array.FindAll(series, column => NameIndex.Key(fields.Texts[column]) == NameIndex.Key(field));
            var tickers = layers.Find(layer => layer != fields && picked.Length > 0
                && AreDistinct(picked.Select(column => layer.Texts[column]))
                && (picked.Length > 1 || NamesOneTicker(layer, layer.Texts[picked[0]])));
            if (tickers is not null)
            {
                return Named(column => tickers.Texts[column]) with { OtherFields = series.Except(picked).ToHashSet() };
            }
        }

        return null;
    }

    // Any title is distinct over one column, so a lone ticker must be marked as one, or stand over the fields.
    private bool NamesOneTicker(Layer layer, string text) => CellKinds.Of(text) != CellKind.Date
        && !IsField(text) && !NumberText.IsCurrency(text)
        && !layer.Row[series[0]].IsEmpty && Cell(layer.Row, 0) is var label
        && (label is "" || Headings.IsAsset(label.TrimEnd('s')) || Headings.MayBeDate(label));

    // Two rows flattened into one, as in JPM.Close, Close_JPM and ('Close', 'JPM').
    private Header? PickFromJoinedNames(string field)
    {
        var named = Array.FindAll(series, column => column < header.Names.Length);
        if (named.Any(column => NameIndex.Key(header.Names[column]) == NameIndex.Key(field)))
        {
            return null;
        }

        var tickers = named.Select(column => (Column: column, Ticker: TickerIn(header.Names[column], field)))
            .Where(found => found.Ticker is not null).ToDictionary(found => found.Column, found => found.Ticker!);

        // Beside 'KO Close', 'KO Adj Close' is another field and no other ticker.
        var all = tickers.Values.ToHashSet();
        tickers = tickers.Where(found => !(found.Value.Split(' ', '_', '.') is [var ticker, .., var last]
            && all.Contains(ticker) && Headings.IsAny(last, "ADJ ADJUSTED PREV PREVIOUS"))).ToDictionary();
        return tickers.Count < 2
            ? null
            : Named(column => tickers.GetValueOrDefault(column, "")) with
            {
                OtherFields = series.Except(tickers.Keys).ToHashSet(),
                Layers = [],
            };
    }

    private static string? TickerIn(string name, string field)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        name = Tuple().Replace(name, "$1.$2");
        return ".|_ ".Select(mark => name switch
        {
            _ when name.StartsWith(field + mark, AnyCase) => name[(field.Length + 1)..],
            _ when name.EndsWith(mark + field, AnyCase) => name[..^(field.Length + 1)],
            _ => null,
        }).FirstOrDefault(ticker => ticker is [_, ..]);
    }

    private Header Whole(string? field)
    {
        if (series.Length < 2 || AreDistinct(series.Select(column => Cell(header.Row!, column))))
        {
            return header;
        }

        if (layers.Find(layer => AreDistinct(series.Select(column => layer.Texts[column]))) is { } tickers)
        {
            return Named(column => tickers.Texts[column]);
        }

        var varying = layers.FindAll(layer => series.Select(column => layer.Texts[column]).Distinct().Count() > 1);
        var combined = series.Select(column => string.Concat(varying.Select(layer => layer.Texts[column] + '\n')));
        if (varying.Count < 2 || !AreDistinct(combined))
        {
            return header;
        }

        var fields = varying.Select(layer => series.Select(column => layer.Texts[column]).Distinct().ToList())
            .OrderBy(texts => !texts.Exists(IsField)).ThenBy(texts => texts.Count).First();
        var unknown = field is null ? "" : $", and none is {Wording.Quote(field)}";
        throw new InputException(
            $"The header has several rows, which give each asset the fields {Wording.Names(fields)}{unknown}. "
            + "Choose one with `value-column`.");
    }

    private Header Named(Func<int, string> nameOf) => header with
    {
        Names = [.. Enumerable.Range(0, width).Select(column => series.Contains(column)
            ? nameOf(column)
            : DateHeading(column) ?? header.Names.ElementAtOrDefault(column) ?? "")],
        Layers = rows.FindAll(row => row.Width > 1 || Headings.MayBeDate(Cell(row, 0))),
    };

    [GeneratedRegex(@"^\('(.*)', '(.*)'\)$")]
    private static partial Regex Tuple();

    private sealed record Layer(Row Row, string[] Texts);
}
