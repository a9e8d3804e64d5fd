using EvtCluster.Extremes;

namespace EvtCluster.Tables;

/// <summary>Keeps the rows that have a value in a column. Conditions on one column are alternatives.</summary>
public sealed record RowCondition(string Column, string Value)
{
    /// <param name="texts">Each is COLUMN=VALUE, or several of those separated by commas.</param>
    internal static RowCondition[] Parse(string option, IEnumerable<string> texts) =>
    [
        .. texts.Select(text => text.Trim()).Where(text => text.Length > 0).SelectMany(Parts).Select(text =>
            text.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] column, var value]
                ? new RowCondition(column, value)
                : throw new InputException($"`{option}` has {Wording.Quote(text)}. Write it as COLUMN=VALUE.")),
    ];

    // A value may hold a comma of its own.
    private static string[] Parts(string text) =>
        text.Split(',') is var parts && Array.TrueForAll(parts, part => part.Contains('=')) ? parts : [text];
}
