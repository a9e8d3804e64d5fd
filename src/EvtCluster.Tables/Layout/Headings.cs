namespace EvtCluster.Tables.Layout;

/// <summary>What people call their columns.</summary>
internal static class Headings
{
    public static bool IsDate(string heading) =>
        IsAny(heading, "DATE DATES DATUM FECHA DATO TRADEDATE ASOFDATE OBSERVATIONDATE 日付 日期 ДАТА");

    /// <summary>Also the names under which a plain count of days or periods may stand.</summary>
    public static bool MayBeDate(string heading) =>
        IsDate(heading) || Letters(heading).EndsWith("DATE", StringComparison.Ordinal)
            || IsAny(heading, "DAY TIME DATETIME TIMESTAMP DATA DT TAG JOUR PERIOD ASOF INDEXLEVEL");

    public static bool IsCounter(string heading) =>
        MayBeDate(heading) || IsAny(heading, "YEAR WEEK MONTH INDEX ID NO ROW OBS");

    public static bool IsAsset(string heading) =>
        IsAny(heading, "ASSET ASSETS ASSETNAME TICKER SYMBOL INSTRUMENT SECURITY STOCK SERIES VARIABLE ISIN RIC");

    public static bool IsValue(string heading) =>
        IsAny(heading, "VALUE PRICE CLOSE ADJCLOSE LAST PXLAST RETURN RETURNS PNL LOSS LOSSES KURS COLUMN");

    public static bool IsExposure(string heading) => Letters(heading).StartsWith("EXPOSURE", StringComparison.Ordinal);

    public static bool IsQuantity(string heading) => IsAny(heading, "QUANTITY QTY SHARES UNITS CONTRACTS LOTS PRICE");

    public static bool IsDailyRange(string heading) => IsAny(heading, "OPEN HIGH LOW VOLUME");

    public static bool IsTotal(string label) =>
        IsAny(label, "TOTAL TOTALS SUBTOTAL GRANDTOTAL SUM SUMME GESAMT AVERAGE MEAN");

    public static bool IsUnit(ReadOnlySpan<char> cell) =>
        cell is "%" or "$" or "€" or "£" or "USD" or "EUR" or "GBP" or ['(', .., ')'] or ['[', .., ']'];

    /// <summary>The row labels that pandas and R write.</summary>
    public static bool IsIndex(string heading) => heading is "" or "Unnamed: 0" or "__index_level_0__";

    private static bool IsAny(string heading, string words) =>
        heading.Length < 40 && words.Split(' ').Contains(Letters(heading));

    private static string Letters(string heading) => string.Concat(heading.Where(char.IsLetter)).ToUpperInvariant();
}
