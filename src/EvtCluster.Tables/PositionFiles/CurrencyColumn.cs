using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.PositionFiles;

/// <summary>
/// Reads each line's currency from its column, else from its amount's sign, else from the amounts' heading.
/// </summary>
internal static class CurrencyColumn
{
    public static string?[] Read(PositionColumns columns, List<Row> rows, BookOptions book, List<Warning> warnings)
    {
        var headed = columns.Exposure is { } place
            ? PositionWords.CurrencyInHeading(columns.Header.Names[place])
            : null;
        var written = rows.ConvertAll(row => columns.SizeIn(row) == columns.Exposure
            ? CodeOfSign(PositionWords.SignIn(row[columns.SizeIn(row)].ToString()), headed)
            : null);
        var stated = rows.ConvertAll(row => columns.Currency is { } column ? Code(row[column].ToString()) : null);
        var signs = written.OfType<string>().Distinct().ToList();
        if (signs.Count > 1 && book.Base is null)
        {
            throw new InputException(
                $"Row {rows[written.IndexOf(signs[0])].Number} is in {signs[0]} and row "
                + $"{rows[written.IndexOf(signs[1])].Number} in {signs[1]}, which cannot be added up. "
                + "Give `base` with the currency to convert to, and `fx` with a table of rates.");
        }

        var converted = Enumerable.Range(0, rows.Count)
            .Where(line => written[line] == book.Base && stated[line] is { } own && own != book.Base).ToList();
        if (book is { Base: not null, ExposuresIn: ExposureCurrency.Local } && converted is [var first, ..])
        {
            warnings.Add(new Warning(
                "exposures-converted",
                $"Row {rows[first].Number}'s exposure seems to be in {book.Base} already, but was taken to be in "
                + $"{stated[first]}. If it is converted, give `exposures-in=base`."));
        }

        string?[] currencies = [.. stated.Zip(written, (column, sign) => column ?? sign)];
        return book.Base is null ? WithoutUnknown(currencies, warnings) : currencies;
    }

    // Many currencies share these signs, so the heading says which is meant.
    private static string? CodeOfSign(string sign, string? headed) =>
        sign is "$" or "¥" or "kr" ? headed ?? Code(sign) : Code(sign) ?? headed;

    /// <summary>Text that names no currency is kept, for the refusal to quote.</summary>
    private static string? Code(string text) =>
        Cells.CellKinds.IsMissing(text) ? null : PositionWords.CurrencyOf(text) ?? text;

    // Nothing is converted without a base, so names that are no codes do no harm unless they differ.
    private static string?[] WithoutUnknown(string?[] currencies, List<Warning> warnings)
    {
        string[] named = [.. currencies.OfType<string>().Distinct()];
        if (Array.TrueForAll(named, name => Currency.CodeOf(name) is not null))
        {
            return currencies;
        }

        if (named.Length > 1)
        {
            warnings.Add(Conversion.Mixed(named));
        }

        return new string?[currencies.Length];
    }
}
