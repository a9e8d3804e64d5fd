using System.Buffers;
using System.Globalization;

namespace EvtCluster.Extremes;

/// <summary>Cells of the CSV files that the product writes.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    /// <summary>Text that a spreadsheet shows as text: what would start a formula gets a leading apostrophe.</summary>
    public static string Cell(string? text)
    {
        text ??= "";
        var safe = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? $"'{text}" : text;
        return safe.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : safe;
    }

    /// <summary>A number with all its digits; empty where it is infinite or undefined.</summary>
    public static string Cell(double? number) =>
        number is { } value && double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "";
}
