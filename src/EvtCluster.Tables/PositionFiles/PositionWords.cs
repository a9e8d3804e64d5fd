using System.Text.RegularExpressions;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables.PositionFiles;

/// <summary>How desks and brokers spell sides and currencies, and head the columns of their positions.</summary>
internal static partial class PositionWords
{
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

    public static Side? SideOf(string text) => NameIndex.Key(text).Replace('−', '-') switch
    {
        "L" or "LONG" or "LNG" or "B" or "BUY" or "BOT" or "BOUGHT" or "BUYTOOPEN" or "BTO" or "KAUF" => Side.Long,
        "+" or "1" or "+1" or "1.0" or "+1.0" => Side.Long,
        "S" or "SHORT" or "SH" or "SHT" or "SHRT" or "SELL" or "SLD" or "SOLD" or "VERKAUF" => Side.Short,
        "SS" or "SSHORT" or "SELLSHORT" or "SELL_SHORT" or "SHORTSELL" or "SOLDSHORT" or "SELLTOOPEN" or "STO" =>
            Side.Short,
        "-" or "-1" or "-1.0" or "(1)" => Side.Short,
        _ => null,
    };

    /// <summary>The code for a sign, a name or a code; null if it is none of them.</summary>
    public static string? CurrencyOf(string text) => Signs.GetValueOrDefault(text) ?? Currency.CodeOf(text);

    /// <summary>The currency's sign or code in an amount; empty if there is none.</summary>
    public static string SignIn(string amount) => Sign().Match(amount).Value;

    /// <summary>The currency in a heading such as Exposure (USD) or market_value_eur.</summary>
    public static string? CurrencyInHeading(string heading)
    {
        var last = heading.Split([' ', '_', '(', ')', '[', ']', ','], StringSplitOptions.RemoveEmptyEntries);
        return last is [_, .., var word] && Cells.NumberText.IsCurrency(word.ToUpperInvariant())
            ? CurrencyOf(word)
            : null;
    }

    public static bool HeadsExposures(string heading) =>
        Headings.Letters(heading).StartsWith("EXPOSURE", StringComparison.Ordinal);

    public static bool HeadsQuantities(string heading) => Headings.IsAny(heading, "QUANTITY QTY");

    public static bool HeadsUnits(string heading) => Headings.IsAny(heading, "SHARES SHARESHELD UNITS CONTRACTS LOTS");

    public static bool HeadsAmounts(string heading) => Headings.Letters(heading) is var letters
        && "VALUE NOTIONAL AMOUNT EXPOSURE MKTVAL WERT".Split(' ')
            .Any(word => letters.Contains(word, StringComparison.Ordinal));

    public static bool HeadsSides(string heading) =>
        Headings.IsAny(heading, "SIDE DIRECTION LONGSHORT LS BUYSELL BS POSITIONSIDE SIGN");

    public static bool HeadsSnapshots(string heading) => Headings.IsAny(
        heading, "DATE DATUM ASOF ASOFDATE POSITIONDATE SNAPSHOT SNAPSHOTDATE REPORTDATE BUSINESSDATE COB COBDATE");

    [GeneratedRegex(@"\p{L}*\p{Sc}|\p{L}{2,}")]
    private static partial Regex Sign();
}
