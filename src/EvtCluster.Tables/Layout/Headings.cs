namespace EvtCluster.Tables.Layout;

/// <summary>What people call their columns.</summary>
internal static class Headings
{
    public static bool IsDate(string heading) =>
        IsAny(heading, "DATE DATES DATUM FECHA DATO TRADEDATE ASOFDATE OBSERVATIONDATE 日付 日期 ДАТА");

    /// <summary>Also the names under which a plain count of days or periods may stand.</summary>
    public static bool MayBeDate(string heading) => IsDate(heading)
        || (EndsIn(heading, "DATE") && !EndsIn(heading, "TODATE"))
        || (Words(heading) is [var first, _, ..] && IsAny(first, "DATE DATUM"))
        || IsAny(heading, "DAY TIME DATETIME TIMESTAMP DATA DT TAG JOUR PERIOD ASOF INDEXLEVEL");

    /// <summary>Any heading that speaks of time, under which numbers such as 199807 are dates.</summary>
    public static bool SpeaksOfTime(string heading) => MayBeDate(heading) || IsYear(heading)
        || EndsIn(heading, "TIME TIMESTAMP TIMESTAMPMS TIMESTAMPUTC TIMEUTC TIMEMS MONTH QUARTER PERIOD")
        || IsAny(heading, "WEEK MONAT MOIS QTR YM YYYYMM YYYYMMDD YEARMON UNIX UNIXMS EPOCH EPOCHMS EPOCHSECONDS");

    public static bool IsYear(string heading) =>
        IsAny(heading, "YEAR YEARS YR YYYY JAHR ANNÉE ANNEE ANNO AÑO")
        || IsAny(heading, "WATERYEAR FISCALYEAR CALENDARYEAR YEARAD YEARCE YRAD YRCE");

    /// <summary>A date that belongs to a deal or a payment, and is neither a series' own nor a book's.</summary>
    public static bool IsDateOfDeal(string heading) =>
        Mentions(heading, "SETTL PAY PAID MATUR EXPIR DUE REPORT RECORD PURCHAS ACQUI OPEN ISSUE ACCRU");

    public static bool IsScenario(string heading) =>
        IsAny(heading, "SCENARIO SCENARIOID SCENARIONO SCENARIOINDEX SIMULATION PATH");

    public static bool IsCounter(string heading) => IsAny(heading, "INDEX ID NO ROW OBS");

    public static bool IsAsset(string heading) =>
        IsAny(heading, "ASSET ASSETS ASSETNAME TICKER SYMBOL INSTRUMENT SECURITY STOCK SERIES VARIABLE ISIN RIC");

    /// <summary>The heading of a column of trades or positions.</summary>
    public static bool IsPosition(string heading) =>
        IsAsset(heading) || IsAny(heading, "ID TRADE TRADEID POSITION POSITIONID");

    public static bool IsCurrency(string heading) =>
        IsAny(heading, "CURRENCY CCY CUR CURR CRNCY WÄHRUNG DEVISE CURRENCYCODE CURRENCYPRIMARY")
        || IsAny(heading, "LOCALCURRENCY LOCALCCY TRADINGCURRENCY PRICECURRENCY");

    public static bool IsValue(string heading) =>
        IsAny(heading, "VALUE PRICE CLOSE ADJCLOSE LAST PXLAST RETURN RETURNS PNL LOSS LOSSES KURS COLUMN");

    public static bool IsDailyRange(string heading) => IsAny(heading, "OPEN HIGH LOW VOLUME");

    public static bool IsTotal(string label) =>
        IsAny(label, "TOTAL TOTALS SUBTOTAL GRANDTOTAL SUM SUMME GESAMT AVERAGE MEAN");

    /// <summary>The label of a total among positions or desks, such as All or Rates total.</summary>
    public static bool NamesTotal(string label) => IsAny(label, "ALL SUM SUMME GESAMT GRANDTOTAL")
        || HasWord(label, "TOTAL TOTALS SUBTOTAL");

    public static bool IsUnit(ReadOnlySpan<char> cell) =>
        cell is "%" or "$" or "€" or "£" or "USD" or "EUR" or "GBP" or ['(', .., ')'] or ['[', .., ']'];

    /// <summary>The row labels that pandas and R write.</summary>
    public static bool IsIndex(string heading) => heading is "" or "Unnamed: 0" or "__index_level_0__";

    /// <param name="words">In capitals, separated by spaces.</param>
    public static bool IsAny(string heading, string words) =>
        heading.Length < 40 && words.Split(' ').Contains(Letters(heading));

    public static bool HasWord(string heading, string words) => Words(heading).Any(word => IsAny(word, words));

    /// <param name="stems">In capitals, separated by spaces.</param>
    public static bool Mentions(string heading, string stems) => Letters(heading) is var letters
        && Array.Exists(stems.Split(' '), stem => letters.Contains(stem, StringComparison.Ordinal));

    public static string[] Words(string heading) =>
        heading.Split([' ', '_', '-', '/', '(', ')', '[', ']', ','], StringSplitOptions.RemoveEmptyEntries);

    public static string Letters(string heading) => string.Concat(heading.Where(char.IsLetter)).ToUpperInvariant();

    private static bool EndsIn(string heading, string words) => Letters(heading) is var letters
        && Array.Exists(words.Split(' '), word => letters.EndsWith(word, StringComparison.Ordinal));
}
