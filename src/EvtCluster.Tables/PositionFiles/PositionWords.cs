using System.Text.RegularExpressions;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables.PositionFiles;

/// <summary>How desks and brokers spell sides and currencies, and head the columns of their positions.</summary>
internal static partial class PositionWords
{
    private const string LongWords = "L LONG LNG B BY BUY BOT BOUGHT BUYTOOPEN BTO PURCHASE KAUF ACHAT";

    private const string ShortWords = "S SHORT SH SHT SHRT SL SELL SLD SOLD SALE SS SSHORT SELLSHORT SHORTSELL "
        + "SHORTSALE SOLDSHORT SELLTOOPEN STO VERKAUF VENTE";

    private static readonly Dictionary<string, string> Signs = new(StringComparer.OrdinalIgnoreCase)
    {
        ["$"] = "USD",
        ["US$"] = "USD",
        ["€"] = "EUR",
        ["Euro"] = "EUR",
        ["£"] = "GBP",
        ["¥"] = "JPY",
        ["Yen"] = "JPY",
        ["₹"] = "INR",
        ["₩"] = "KRW",
        ["HK$"] = "HKD",
        ["NZ$"] = "NZD",
        ["CA$"] = "CAD",
        ["C$"] = "CAD",
        ["AU$"] = "AUD",
        ["A$"] = "AUD",
        ["S$"] = "SGD",
        ["R$"] = "BRL",
        ["Fr"] = "CHF",
        ["zł"] = "PLN",
        ["Kč"] = "CZK",
    };

    public static Side? SideOf(string text) => text switch
    {
        "+" => Side.Long,
        "-" or "−" => Side.Short,
        _ when NumberText.TryRead(text, out var number) => number switch
        {
            { ByPoint: 1 } or { ByComma: 1 } => Side.Long,
            { ByPoint: -1 } or { ByComma: -1 } => Side.Short,
            _ => null,
        },
        _ when text.Any(char.IsDigit) => null,
        _ when Headings.IsAny(text, LongWords) => Side.Long,
        _ when Headings.IsAny(text, ShortWords) => Side.Short,
        _ => null,
    };

    /// <summary>The code for a sign, a name or a code; null if it is none of them.</summary>
    public static string? CurrencyOf(string text) => Signs.GetValueOrDefault(text) ?? Currency.CodeOf(text);

    /// <summary>The currency's sign or code in an amount; empty if there is none.</summary>
    public static string SignIn(string amount) => Sign().Match(amount).Value;

    /// <summary>The currency in a heading such as Exposure (USD) or market_value_eur.</summary>
    public static string? CurrencyInHeading(string heading) =>
        Headings.Words(heading) is [_, .., var word] && NumberText.IsCurrency(word.ToUpperInvariant())
            ? CurrencyOf(word)
            : null;

    public static bool HeadsExposures(string heading) =>
        Headings.Letters(heading).StartsWith("EXPOSURE", StringComparison.Ordinal);

    public static bool HeadsQuantities(string heading) => Headings.IsAny(heading, "QUANTITY QTY");

    public static bool HeadsUnits(string heading) => !HeadsAmounts(heading)
        && !Headings.Mentions(heading, "OUTSTANDING PRICE COST")
        && Headings.HasWord(heading, "QUANTITY QTY SHARES SHARESHELD UNITS CONTRACTS LOTS STÜCK STÜCKZAHL ANZAHL");

    /// <summary>Headings under which some desks count money, and others shares.</summary>
    public static bool HeadsEitherSize(string heading) =>
        !HeadsAmounts(heading) && Headings.HasWord(heading, "POSITION POS HOLDING HOLDINGS SIZE VOLUME NOMINAL");

    public static bool HeadsAmounts(string heading) =>
        Headings.Mentions(heading, "VALUE NOTIONAL AMOUNT EXPOSURE MKTVAL WERT");

    public static bool HeadsSides(string heading) =>
        Headings.IsAny(heading, "SIDE DIRECTION LONGSHORT LS BUYSELL BS POSITIONSIDE SIGN");

    public static bool MayHeadSides(string heading) =>
        Headings.Mentions(heading, "SIDE DIR LONG SHORT BUY SELL POS ACTION TYPE PAYOFF TRADE");

    public static bool HeadsSnapshots(string heading) =>
        Headings.IsAny(heading, "DATE DATUM ASOF ASOFDATE POSITIONDATE SNAPSHOT SNAPSHOTDATE REPORTDATE BUSINESSDATE")
        || Headings.IsAny(heading, "COB COBDATE EOD VALUATIONDATE HOLDINGDATE HOLDINGSDATE NAVDATE STICHTAG");

    [GeneratedRegex(@"\p{L}*\p{Sc}|\p{L}{2,}")]
    private static partial Regex Sign();
}
