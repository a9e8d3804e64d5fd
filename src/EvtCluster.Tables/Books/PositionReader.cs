using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables;

/// <summary>
/// Reads a file with the columns <c>asset</c> and <c>exposure</c>, in any form that a table may have.
/// </summary>
public static class PositionReader
{
    private const string Remedy = "Head two columns 'asset' and 'exposure'.";
    private static readonly ReadLimits Limits = new() { Bytes = 256 << 20, Rows = 1 << 21 };

    /// <param name="options">
    /// Only the decimal mark, the encoding and the sheet count, and the mark only where the file shows none.
    /// </param>
    /// <exception cref="InputException">
    /// The file is ambiguous or damaged, or a line lacks its asset or exposure.
    /// </exception>
    public static Positions Read(
        Stream stream, string source, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        var own = new ReadOptions { Encoding = options?.Encoding, Sheet = options?.Sheet, Limits = Limits };
        return SheetOpener.Read(stream, source, own, sheet => Read(sheet, source, options?.DecimalMark), cancellation);
    }

    private static Positions Read(Sheet sheet, string source, DecimalMark? mark)
    {
        using var rows = sheet.Rows.GetEnumerator();
        var sample = new Sample(rows, headerRow: 0);
        var header = FindHeader(sample, sheet);
        var (asset, exposure) = FindColumns(sample, header);
        var amounts = new NumberColumn(header.NameOf(exposure), given: null);
        List<Row> lines = [];
        List<Row> skipped = [.. sample.Rows.Take(header.FirstData).Where(row => row != header.Row)];
        var (lastRow, firstNote) = (header.Row?.Number ?? 0, (Row?)null);
        foreach (var row in sample.From(header.FirstData))
        {
            if (IsAside(row, header) || (lines.Count == 0 && row[asset].IsEmpty && !CellKinds.HasNumber(row)))
            {
                skipped.Add(row.Copy());
            }
            else if (lines.Count > 0 && CellKinds.Of(row, exposure) != CellKind.Number
                && (firstNote is not null || IsNote(row, lastRow)))
            {
                skipped.Add(row.Copy());
                firstNote ??= skipped[^1];
            }
            else
            {
                Check(firstNote ?? row, header, asset, exposure);
                lines.Add(row.Copy());
                amounts.Add(row, exposure);
                lastRow = row.Number;
            }
        }

        if (lines.Count == 0)
        {
            throw new InputException("The file holds no position. Give at least one.");
        }

        var values = amounts.Finish(mark, mark is null && sheet.ImpliesDecimalPoint)
            ?? throw new InputException(amounts.Problem!);
        var positions = Positions.Of(WithoutTotals(lines, values, asset, skipped));
        Warning?[] warnings =
            [
                ReadingWarnings.Encoding(sheet, positions.Exposures.Keys),
                ReadingWarnings.Skipped(skipped),
                .. positions.Warnings,
            ];
        return positions with { Warnings = ReadingWarnings.From(source, warnings.OfType<Warning>()) };
    }

    private static bool IsAside(Row row, Header header) =>
        row[0] is ['#', ' ', ..] || (header.Row is { } names && row.Texts().SequenceEqual(names.Texts()));

    private static string LabelOf(Row row, int asset) =>
        row[asset].IsEmpty && Headings.IsTotal(row[0].ToString()) ? row[0].ToString() : row[asset].ToString();

    // SUM and TOTAL are also assets, so such a line is a total only if it adds up the lines above, or those since the
    // last total.
    private static List<KeyValuePair<string, double>> WithoutTotals(
        List<Row> lines, double[] values, int asset, List<Row> skipped)
    {
        var held = new List<KeyValuePair<string, double>>();
        var (all, section) = (0.0, 0.0);
        foreach (var (line, value) in lines.Zip(values))
        {
            var rounding = Math.Min(0.5 * held.Count, 1e-4 * Math.Abs(value)) + 1e-9;
            if (held.Count > 0 && Headings.IsTotal(LabelOf(line, asset))
                && Math.Min(Math.Abs(value - all), Math.Abs(value - section)) <= rounding)
            {
                skipped.Add(line);
                section = 0;
                continue;
            }

            held.Add(new(LabelOf(line, asset), value));
            (all, section) = (all + value, section + value);
        }

        return held;
    }

    // A position that lacks its exposure must not pass for a note.
    private static bool IsNote(Row row, int lastRow) => row.Texts().First(text => text.Length > 0) is var text
        && (text.Contains(": ", StringComparison.Ordinal) || (text.EndsWith('.') && text.Count(' ') > 2)
            || (row.Number > lastRow + 1 && text.Contains(' ', StringComparison.Ordinal)));

    private static void Check(Row row, Header header, int asset, int exposure)
    {
        var problem = row.Width > header.Names.Length
                ? "has more cells than the header. Put quotes round numbers that hold the delimiter."
            : LabelOf(row, asset).Length == 0 ? "names no asset. Fill the name in, or remove the row."
            : CellKinds.Of(row, exposure) is var kind && kind == CellKind.Missing
                ? $"has no exposure for {Wording.Quote(row[asset])}. Fill it in, or remove the row."
            : kind != CellKind.Number
                ? $"has {Wording.Quote(row[exposure])} in column {Wording.Quote(header.NameOf(exposure))}, "
                    + "which is not a number. Correct the cell."
            : null;
        if (problem is not null)
        {
            throw new InputException($"Row {row.Number} {problem}");
        }
    }

    // Every line under the header is a position, so that a first one with a bad exposure is not taken for units or for
    // the header.
    private static Header FindHeader(Sample sample, Sheet sheet)
    {
        var rows = sample.Rows.ToList();
        var index = rows.FindIndex(row => row.Texts().Any(Headings.IsExposure) && row.Texts().Any(Headings.IsAsset));
        if (index < 0)
        {
            var found = Header.Of(sample, sheet.HeaderRow);
            if (found.Row is not { } lowest)
            {
                return found;
            }

            index = rows.IndexOf(lowest);
            while (index > 0 && rows[index - 1].Number == rows[index].Number - 1
                && rows[index - 1].Width == lowest.Width
                && sample.Kinds[index - 1].All(kind => kind == CellKind.Text))
            {
                index--;
            }
        }

        return Header.At(sample, index) with { FirstData = index + 1 };
    }

    private static (int Asset, int Exposure) FindColumns(Sample sample, Header header)
    {
        int Only(string role, params Func<int, bool>[] tests) =>
            tests.Select(test => Enumerable.Range(0, header.Names.Length).Where(test).ToList())
                .FirstOrDefault(found => found.Count > 0) switch
            {
                [var only] => only,
                null => throw new InputException($"No column holds the {role}. {Remedy}"),
                var several =>
                    throw new InputException(
                        $"Any of {Wording.Names(several.Select(header.NameOf))} may hold the {role}. {Remedy}"),
            };

        var asset = Only("asset names", column => NameIndex.Key(header.Names[column]) == "ASSET",
            column => Headings.IsAsset(header.Names[column]), column => sample.KindOf(column) == CellKind.Text);
        var exposure = Only("exposures", column => NameIndex.Key(header.Names[column]) == "EXPOSURE",
            column => Headings.IsExposure(header.Names[column]),
            column => column != asset && sample.KindOf(column) == CellKind.Number
                && !(column == 0 && header is { Row: not null, Names: ["", ..] }));
        if (Headings.IsQuantity(header.Names[exposure]))
        {
            throw new InputException(
                $"Column {Wording.Quote(header.Names[exposure])} is not an exposure, which is quantity times price. "
                + $"{Remedy}");
        }

        // A column of sides would make every short position count as long.
        return sample.Rows.Skip(header.FirstData).FirstOrDefault(row => row[exposure] is not ['-' or '−' or '(', ..]
            && row.Texts().Where((_, column) => column != asset)
                .Any(text => text.ToUpperInvariant() is "SHORT" or "SELL")) is { } side
            ? throw new InputException(
                $"Row {side.Number} is marked short, but its exposure has no minus sign. "
                + "Write short exposures as negative.")
            : (asset, exposure);
    }
}
