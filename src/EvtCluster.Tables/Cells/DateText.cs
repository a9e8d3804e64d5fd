using System.Text.RegularExpressions;
using static EvtCluster.Tables.Cells.TimeText;

namespace EvtCluster.Tables.Cells;

/// <summary>
/// A cell's day number under each order of its parts; <see cref="DateText.None"/> where that is no date.
/// </summary>
internal readonly record struct DateReadings(int Dmy, int Mdy, int Ymd, bool ShortYear = false, TimeOfDay? Time = null)
{
    public bool IsDate => Dmy != DateText.None || Mdy != DateText.None || Ymd != DateText.None;

    /// <summary>The days from each date to the next, under each order in which they all are dates.</summary>
    public static IEnumerable<int[]> Steps(IReadOnlyList<DateReadings> dates) => Enum.GetValues<DateOrder>()
        .Where(order => dates.All(date => date.By(order) != DateText.None))
        .Select(order => dates.Zip(dates.Skip(1), (before, after) => after.By(order) - before.By(order)).ToArray());

    public int By(DateOrder order) => order switch
    {
        DateOrder.Dmy => Dmy,
        DateOrder.Mdy => Mdy,
        DateOrder.Ymd => Ymd,
        _ => throw new ArgumentOutOfRangeException(nameof(order)),
    };
}

/// <summary>Reads text that is a calendar date wherever it stands, with the time and the zone after it.</summary>
internal static partial class DateText
{
    public const int None = -1;

    public const RegexOptions Spelling = RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
        | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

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
        readings = text switch
        {
            [_, _, _, _, '-', _, _, '-', _, _] when Iso(text) is var day and not None => Certain(day),
            [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', ..] when TimeText.Read(text[11..]) is { } time =>
                Certain(Iso(text)) with { Time = time },
            { Length: >= 6 and <= 70 } when text.ContainsAnyInRange('0', '9') => Read(text.ToString()),
            _ => Certain(None),
        };
        return readings.IsDate;
    }

    public static DateReadings Certain(int day) => new(day, day, day);

    /// <summary>yyyyMMdd, in the first eight characters.</summary>
    public static int Compact(ReadOnlySpan<char> text) =>
        Digits(text[..4]) is < 2200 and var year ? Day(year, Digits(text[4..6]), Digits(text[6..8])) : None;

    public static int Day(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber
            : None;

    /// <summary>Years of two digits are 1950 to 2049.</summary>
    public static int Year(ReadOnlySpan<char> text) => (text.Length, Digits(text)) switch
    {
        (3 or 4, var year) => year,
        (2, >= 50 and var year) => 1900 + year,
        (2, >= 0 and var year) => 2000 + year,
        _ => None,
    };

    /// <summary>From 1, by its number or its name; less if it is neither.</summary>
    public static int Month(string text) => char.IsLetter(text[0])
        ? 1 + Array.FindIndex(
            Months, names => names.Any(name => name.StartsWith(text, StringComparison.OrdinalIgnoreCase)))
        : Digits(text);

    private static int Iso(ReadOnlySpan<char> text) => Day(Digits(text[..4]), Digits(text[5..7]), Digits(text[8..10]));

    private static DateReadings Read(string text)
    {
        var match = Pattern().Match(char.IsLetter(text[0]) ? YearLast().Replace(text, "${day} ${year} ${time}") : text);
        if (!match.Success)
        {
            return Certain(None);
        }

        var groups = match.Groups;
        var date = groups["compact"].Success
            ? Certain(Compact(groups["compact"].ValueSpan))
            : Read(groups["first"].Value, groups["second"].Value, groups["third"].Value);
        if (!groups["time"].Success)
        {
            return date;
        }

        return TimeText.Read(groups["time"].ValueSpan) is { } time ? date with { Time = time } : Certain(None);
    }

    private static DateReadings Read(string first, string second, string third)
    {
        if (third.Length == 0)
        {
            var (year, month) = first.Length == 4 && Digits(first) > 0 ? (first, second) : (second, first);
            return Certain(year.Length == 4 ? Day(year, month, "1") : None);
        }

        if (first.Length >= 3 && Digits(first) > 0)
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

    private static int Day(string year, string month, string day) => Day(Year(year), Month(month), Digits(day));

    [GeneratedRegex(
        """
        ^'?((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
        ( (?<compact>[0-9]{8})
        | (?<first>[0-9]{1,4}|\p{L}{3,10}) (st|nd|rd|th)? [-/.,_\s年]{1,2}
          (?<second>[0-9]{1,4}|\p{L}{3,10}) (st|nd|rd|th)? ([-/.,_\s月]{1,2} (?<third>[0-9]{1,4}) [.日]?)?
        | (?<first>[0-9]{1,2}) (?<second>\p{L}{3}) (?<third>[0-9]{4}|[0-9]{2}) )
        ( ([T:_]|,?\s+) (?<time>([0-9]{1,2}:[0-9]{2}|[0-9]{6}).*) | Z | \sUTC | [-+][0-9]{2}:[0-9]{2} )?$
        """,
        Spelling)]
    private static partial Regex Pattern();

    // As Unix and Java print a date: Mon Jan 04 16:00:00 UTC 2010.
    [GeneratedRegex(@"^(?<day>\w{3}\s\w{3}\s+\d+) \s (?<time>\d+:\d+:\d+(\s[A-Z]+)?) \s (?<year>\d{4})$", Spelling)]
    private static partial Regex YearLast();
}
