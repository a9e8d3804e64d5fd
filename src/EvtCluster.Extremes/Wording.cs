using System.Globalization;

namespace EvtCluster.Extremes;

/// <summary>Pieces of messages, which read the same in every locale and stay short whatever the file holds.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    public static string Of(FormattableString text) => FormattableString.Invariant(text);

    public static string Quote(ReadOnlySpan<char> text) => $"'{Shorten(text)}'";

    public static string Shorten(ReadOnlySpan<char> text) =>
        text.Length <= LongestQuote ? text.ToString() : $"{text[..LongestQuote]}...";

    public static string Count(long count, string noun) => Of($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IEnumerable<string> items, int shown = 5)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(shown)) + (all.Count > shown ? Of($" and {all.Count - shown:N0} more") : "");
    }

    public static string Names(IEnumerable<string> names) => List(names.Select(name => Quote(name)), shown: 8);

    /// <summary>
    /// The least number of three significant digits above a positive one, so that it can be typed back and still cover.
    /// </summary>
    public static double RoundUp(double value)
    {
        var exponent = (int)Math.Floor(Math.Log10(value)) - 2;
        var digits = Math.Floor(value / Math.Pow(10, exponent) * (1 + 1e-9)) + 1;
        return double.Parse(FormattableString.Invariant($"{digits}e{exponent}"), CultureInfo.InvariantCulture);
    }

    public static string Amount(double value) =>
        value.ToString(Math.Abs(value) is >= 1000 and < 1e15 ? "N0" : "G4", CultureInfo.InvariantCulture);

    public static string Percent(double fraction) =>
        (100 * fraction).ToString("G6", CultureInfo.InvariantCulture) + "%";
}
