namespace EvtCluster.Tables;

/// <summary>Pieces of messages, which read the same in every locale and stay short whatever the file holds.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    public static string Of(FormattableString text) => FormattableString.Invariant(text);

    public static string Quote(ReadOnlySpan<char> text) => $"'{Shorten(text)}'";

    public static string Shorten(ReadOnlySpan<char> text) => text.Length <= LongestQuote ? text.ToString() : $"{text[..LongestQuote]}...";

    public static string Count(long count, string noun) => Of($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IEnumerable<string> items, int shown = 5)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(shown)) + (all.Count > shown ? Of($" and {all.Count - shown:N0} more") : "");
    }

    public static string Names(IEnumerable<string> names) => List(names.Select(name => Quote(name)), shown: 8);
}
