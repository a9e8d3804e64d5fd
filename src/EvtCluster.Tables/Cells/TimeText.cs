using System.Globalization;
using System.Text.RegularExpressions;
using EvtCluster.Extremes;

namespace EvtCluster.Tables.Cells;

/// <summary>A time of day, and where its clock stands.</summary>
/// <param name="Offset">Minutes ahead of UTC; null where the cell does not say.</param>
/// <param name="NamesZone">It has a local zone's letters, such as EST, which do not fix an offset.</param>
internal readonly record struct TimeOfDay(int Milliseconds, int? Offset = null, bool NamesZone = false);

/// <summary>Reads times of day, alone or after a date.</summary>
internal static partial class TimeText
{
    public const int MillisecondsADay = 86_400_000;

    public static TimeOfDay? Read(ReadOnlySpan<char> text)
    {
        if (text is [_, _, ':', _, _, ':', _, _]
            && Of(Digits(text[..2]), Digits(text[3..5]), Digits(text[6..])) is { } plain)
        {
            return new TimeOfDay(plain);
        }

        var match = text.Length is >= 3 and <= 60 ? Pattern().Match(text.ToString()) : Match.Empty;
        if (!match.Success)
        {
            return null;
        }

        var (groups, hour) = (match.Groups, Digits(match.Groups["hour"].ValueSpan));
        if (groups["half"].ValueSpan is [var half, ..])
        {
            hour = (hour % 12) + (half is 'P' or 'p' ? 12 : 0);
        }

        var second = groups["second"].Success ? Digits(groups["second"].ValueSpan) : 0;
        if (Of(hour, Digits(groups["minute"].ValueSpan), second) is not { } whole)
        {
            return null;
        }

        var zone = groups["zone"].Value.ToUpperInvariant();
        var offset = OffsetIn(groups["offset"].Value) ?? (zone is "Z" or "UTC" or "GMT" ? 0 : null);
        var fraction = Digits(groups["fraction"].Value.PadRight(3, '0').AsSpan(0, 3));
        return new TimeOfDay(whole + fraction, offset, zone.Length > 0 && offset is null);
    }

    /// <summary>A zone by its name, or by a fixed offset such as -05:00.</summary>
    public static TimeZoneInfo Zone(string name)
    {
        if (OffsetIn(name.Trim()) is >= -14 * 60 and <= 14 * 60 and var minutes)
        {
            return TimeZoneInfo.CreateCustomTimeZone(name, TimeSpan.FromMinutes(minutes), name, name);
        }

        return TimeZoneInfo.TryFindSystemTimeZoneById(name.Trim(), out var zone) ? zone : throw new InputException(
            $"`time-zone` has {Wording.Quote(name)}, which is not known here. "
            + "Give a name such as America/New_York, or an offset such as -05:00.");
    }

    /// <summary>-1 unless the text is nothing but digits.</summary>
    public static int Digits(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1;

    private static int? Of(int hour, int minute, int second) =>
        hour is >= 0 and <= 24 && minute is >= 0 and < 60 && second is >= 0 and <= 60
            ? 1000 * ((3600 * hour) + (60 * minute) + second)
            : null;

    private static int? OffsetIn(string text)
    {
        if (text is not ['+' or '-', _, ..] || Digits(text[1..].Replace(":", "", StringComparison.Ordinal)) is < 0)
        {
            return null;
        }

        var digits = Digits(text[1..].Replace(":", "", StringComparison.Ordinal));
        var minutes = text.Length <= 3 ? 60 * digits : (60 * (digits / 100)) + (digits % 100);
        return text[0] == '-' ? -minutes : minutes;
    }

    [GeneratedRegex(
        """
        ^( (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (: (?<second>[0-9]{2}) ([.,] (?<fraction>[0-9]+))?)?
         | (?<hour>[0-9]{2}) (?<minute>[0-9]{2}) (?<second>[0-9]{2})? )
        (\s* (?<half>[AP]M))? \s* (?<zone>[A-Z]{1,5})? \s* (?<offset>[-+][0-9]{1,2}(:?[0-9]{2})?)?
        (\s* \[? (?<zone>[A-Z]+/[A-Z_]+) \]?)?$
        """,
        DateText.Spelling)]
    private static partial Regex Pattern();
}
