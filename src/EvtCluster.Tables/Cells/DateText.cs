using System.Globalization;
using System.Text.RegularExpressions;

namespace EvtCluster.Tables.Cells;

/// <summary>
/// A cell's day number under each order of its parts; <see cref="DateText.None"/> where that is no date.
/// </summary>
internal readonly record struct DateReadings(int Dmy, int Mdy, int Ymd, bool ShortYear = false)
{
    public int By(DateOrder order) => order switch { DateOrder.Dmy => Dmy, DateOrder.Mdy => Mdy, _ => Ymd };
}

/// <summary>
/// Reads the calendar date as it is written. A time and a zone after it are allowed, and change nothing.
/// </summary>
internal static partial class DateText
{
    public const int None = -1;

    // English, German, French, Spanish, Italian, Dutch and Portuguese. A name may be cut short.
    private static readonly string[][] Months = [.. new[]
    {
        "january januar jänner janvier enero gennaio januari janeiro",
        "february februar février fevrier febrero febbraio februari fevereiro",
        "march märz mrz maerz mars marzo maart mrt março",
        "april avril abril aprile",
        "may mai mayo maggio mei maio",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre decembre diciembre dicembre dezembro",
    }.Select(names => names.Split(' '))];

    public static bool TryRead(ReadOnlySpan<char> text, out DateReadings readings)
    {
        readings = text is [_, _, _, _, '-', _, _, '-', _, _] && Digits(text[..4]) is > 0 and var year
            ? Certain(Day(year, Digits(text[5..7]), Digits(text[8..])))
            : text.Length is >= 6 and <= 70 && text.ContainsAnyInRange('0', '9')
                ? Read(text.ToString())
                : Certain(None);
        return readings.Dmy != None || readings.Mdy != None || readings.Ymd != None;
    }

    /// <summary>yyyyMMdd, which is a date only in a column known to hold dates.</summary>
    public static int Compact(ReadOnlySpan<char> text) =>
        text is [_, _, _, _, _, _, _, _] or [_, _, _, _, _, _, _, _, '.', '0']
            && Digits(text[..4]) is >= 1700 and < 2200 and var year
            ? Day(year, Digits(text[4..6]), Digits(text[6..8]))
            : None;

    /// <summary>
    /// Excel's count of days, with or without a fraction; smaller numbers are more likely years or row numbers.
    /// </summary>
    public static int Serial(ReadOnlySpan<char> text)
    {
        var mark = text.IndexOfAny('.', ',');
        return Digits(mark < 0 ? text : text[..mark]) is >= 3000 and < 80_000 and var days
            && (mark < 0 || !text[(mark + 1)..].ContainsAnyExceptInRange('0', '9'))
            ? new DateOnly(1899, 12, 30).DayNumber + days
            : None;
    }

    public static DateReadings Certain(int day) => new(day, day, day);

    private static DateReadings Read(string text)
    {
        var match = Pattern().Match(text);
        if (!match.Success)
        {
            return Certain(None);
        }

        if (match.Groups["compact"] is { Success: true } compact)
        {
            return Certain(Compact(compact.ValueSpan));
        }

        var (first, second, third) =
            (match.Groups["first"].Value, match.Groups["second"].Value, match.Groups["third"].Value);
        if (third.Length == 0)
        {
            var (year, month) = Digits(first) >= 1000 ? (first, second) : (second, first);
            return Certain(Digits(year) >= 1000 ? Day(year, month, "1") : None);
        }

        if (Digits(first) >= 1000)
        {
            return Certain(Day(first, second, third));
        }

        var shortYear = third.Length == 2;
        var (dmy, mdy) = (Day(third, second, first), Day(third, first, second));
        if (char.IsLetter(first[0]))
        {
            return Certain(mdy) with { ShortYear = shortYear };
        }

        mdy = char.IsLetter(second[0]) ? dmy : mdy;
        return new DateReadings(dmy, mdy, shortYear ? Day(first, second, third) : None, shortYear);
    }

    private static int Day(string year, string month, string day)
    {
        var number = Digits(year);
        var fullYear = year.Length == 4
            ? number
            : year.Length == 2 && number >= 0 ? number + (number < 50 ? 2000 : 1900) : None;
        return Day(fullYear, char.IsLetter(month[0]) ? MonthNumber(month) : Digits(month), Digits(day));
    }

    private static int MonthNumber(string name) =>
        Array.FindIndex(Months, names => names.Any(known => known.StartsWith(name, StringComparison.OrdinalIgnoreCase)))
            + 1;

    private static int Day(int year, int month, int day) =>
        year is >= 1000 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber
            : None;

    private static int Digits(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : None;

    [GeneratedRegex("""
        ^'?((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
        ( (?<compact>[0-9]{8})
        | (?<first>[0-9]{1,4}|\p{L}{3,10}) (st|nd|rd|th)? [-/.,\s年]{1,2}
          (?<second>[0-9]{1,4}|\p{L}{3,10}) (st|nd|rd|th)? ([-/.,\s月]{1,2} (?<third>[0-9]{1,4}) [.日]?)?
        | (?<first>[0-9]{1,2}) (?<second>\p{L}{3}) (?<third>[0-9]{4}|[0-9]{2}) )
        ( (T|,?\s+) ([0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?|[0-9]{6}) (\s*[AP]M)?
          \s* ([A-Z]{1,5})? \s* ([-+][0-9]{1,2}(:?[0-9]{2})?)? (\s*\[?[A-Z]+/[A-Z_]+\]?)?
        | Z | \sUTC | [-+][0-9]{2}:[0-9]{2} )?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();
}
