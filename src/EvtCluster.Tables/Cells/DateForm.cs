using System.Globalization;
using System.Text.RegularExpressions;
using EvtCluster.Tables.Formats;
using static EvtCluster.Tables.Cells.DateText;
using static EvtCluster.Tables.Cells.TimeText;

namespace EvtCluster.Tables.Cells;

/// <summary>
/// A way to write dates that could as well be numbers or names, so that it counts only in a column known to hold dates.
/// A month, a quarter or a year is dated by its first day.
/// </summary>
internal sealed partial class DateForm(string description, DateForm.Reader read)
{
    private static readonly int ExcelZero = new DateOnly(1899, 12, 30).DayNumber;
    private static readonly int EpochDay = new DateOnly(1970, 1, 1).DayNumber;

    internal delegate DateReadings Reader(ReadOnlySpan<char> text);

    /// <summary>Only what <see cref="DateText"/> reads, which every other form allows too.</summary>
    public static DateForm Text { get; } = new("year first or month names", _ => Certain(None));

    public static DateForm Digits8 { get; } =
        new("yyyyMMdd", text => Certain(Whole(text).Length == 8 ? Compact(text) : None));

    public static DateForm Serial { get; } = new("Excel serial numbers", ReadSerial);

    public static DateForm Years { get; } =
        new("years", text => Certain(Digits(Whole(text)) is < 2200 and var year ? Day(year, 1, 1) : None));

    public static DateForm Periods { get; } = new("months, quarters or weeks", ReadPeriod);

    private static DateForm Stamps { get; } = new("yyyyMMddHHmmss", ReadStamp);

    private static DateForm Months { get; } = new("yyyyMM", ReadMonth);

    private static DateForm MonthsFirst { get; } = new("MMyyyy", text => Certain(ReadMonthFirst(Whole(text))));

    private static DateForm DottedMonths { get; } = new("yyyy.MM", text => Certain(ReadDottedMonth(text)));

    private static DateForm DaysOfYear { get; } = new("yyyyDDD", text => Certain(ReadDayOfYear(text)));

    private static DateForm YearLast { get; } = new("ddMMyyyy or MMddyyyy", ReadYearLast);

    private static DateForm Digits6 { get; } = new("yyMMdd", ReadShortDay);

    public string Description => description;

    public bool IsEpoch { get; private init; }

    /// <summary>The form of a column's numbers or words; null if they are in none.</summary>
    public static DateForm? Of(IReadOnlyList<Row> rows, int column)
    {
        var cells = rows.Where(row => CellKinds.Of(row, column) is CellKind.Number or CellKind.Text)
            .Select(row => row[column].ToString()).ToList();
        var numbers = cells.FindAll(cell => !double.IsNaN(Number(cell)));
        double Share(DateForm form, List<string> among) =>
            (double)among.Count(cell => form.ReadOwn(cell).IsDate) / among.Count;

        // Days and times fit these by chance, so every cell must.
        DateForm[] exact = [Stamps, MonthsFirst, Months, Digits6, DottedMonths, Digits8, YearLast, DaysOfYear];
        return Array.Find(exact, form => Share(form, numbers) == 1)
            ?? Array.Find([Digits8, Serial], form => Share(form, numbers) > 0.5 || Share(form, cells) > 0.5)
            ?? Array.Find([Periods, DaysOfYear], form => Share(form, cells) > 0.5)
            ?? EpochOf(numbers);
    }

    public bool TryRead(ReadOnlySpan<char> text, out DateReadings readings) =>
        (readings = read(text)).IsDate || DateText.TryRead(text, out readings);

    public DateReadings Read(ReadOnlySpan<char> text) => TryRead(text, out var readings) ? readings : Certain(None);

    public DateReadings ReadOwn(ReadOnlySpan<char> text) => read(text);

    private static double Number(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    // pandas writes whole numbers so once a column has had a gap.
    private static ReadOnlySpan<char> Whole(ReadOnlySpan<char> text) => text is [.. var whole, '.', '0'] ? whole : text;

    // The units are a thousand times apart, and the years from 1973 to 5138 in one never reach into the next.
    private static DateForm? EpochOf(List<string> numbers) =>
        numbers.Select(cell => Math.Abs(Number(cell))).DefaultIfEmpty().Max() switch
        {
            < 1e8 => null,
            < 1e11 => Epoch("seconds", 1e-3),
            < 1e14 => Epoch("milliseconds", 1),
            < 1e17 => Epoch("microseconds", 1e3),
            _ => Epoch("nanoseconds", 1e6),
        };

    private static DateForm Epoch(string unit, double perMillisecond) => new($"{unit} since 1970, in UTC", text =>
    {
        var milliseconds = Math.Round(Number(text) / perMillisecond);
        var day = Math.Floor(milliseconds / MillisecondsADay);
        return EpochDay + day is >= 0 and < 1_000_000
            ? Certain(EpochDay + (int)day) with { Time = new((int)(milliseconds - (day * MillisecondsADay)), 0) }
            : Certain(None);
    })
    {
        IsEpoch = true,
    };

    // Smaller numbers are more likely years or row numbers.
    private static DateReadings ReadSerial(ReadOnlySpan<char> text)
    {
        var mark = text.IndexOfAny('.', ',');
        var fraction = mark < 0 ? [] : text[(mark + 1)..];
        if (Digits(mark < 0 ? text : text[..mark]) is not (>= 3000 and < 80_000 and var days)
            || fraction.ContainsAnyExceptInRange('0', '9'))
        {
            return Certain(None);
        }

        TimeOfDay? time = fraction.IsEmpty ? null : new((int)(Number($"0.{fraction}") * MillisecondsADay));
        return Certain(ExcelZero + days) with { Time = time };
    }

    private static DateReadings ReadStamp(ReadOnlySpan<char> text) =>
        Whole(text) is { Length: 10 or 12 or 14 } digits && Digits(digits[..4]) >= 1700
            && TimeText.Read(digits[8..].ToString().PadRight(6, '0')) is { } time
            ? Certain(Compact(digits)) with { Time = time }
            : Certain(None);

    private static DateReadings ReadMonth(ReadOnlySpan<char> text) =>
        Certain(Whole(text).Length == 6 && Digits(text[..4]) is < 2200 and var year
            ? Day(year, Digits(text[4..6]), 1)
            : None);

    private static int ModernYear(ReadOnlySpan<char> text) =>
        text.Length == 4 && Digits(text) is >= 1800 and < 2100 and var year ? year : None;

    private static int ReadMonthFirst(ReadOnlySpan<char> text) => text switch
    {
        [.. var month, '.', _, _, _, _] => Day(ModernYear(text[^4..]), Digits(month), 1),
        { Length: 6 } => Day(ModernYear(text[^4..]), Digits(text[..2]), 1),
        _ => None,
    };

    // A spreadsheet drops the zero of October's 1871.10.
    private static int ReadDottedMonth(ReadOnlySpan<char> text) => text switch
    {
        [_, _, _, _, '.', '1'] => Day(ModernYear(text[..4]), 10, 1),
        [_, _, _, _, '.', _, _] => Day(ModernYear(text[..4]), Digits(text[5..]), 1),
        _ => None,
    };

    private static int ReadDayOfYear(ReadOnlySpan<char> text) =>
        text is { Length: 7 } or [_, _, _, _, '-', _, _, _] && ModernYear(text[..4]) is not None and var year
            && Digits(text[^3..]) is >= 1 and var day && day <= new DateOnly(year, 12, 31).DayOfYear
            ? Day(year, 1, 1) + day - 1
            : None;

    // A spreadsheet drops the first zero of 04012010.
    private static DateReadings ReadYearLast(ReadOnlySpan<char> text)
    {
        if (text.Length is not (7 or 8))
        {
            return Certain(None);
        }

        var (first, second, year) = (Digits(text[..^6]), Digits(text[^6..^4]), ModernYear(text[^4..]));
        return new DateReadings(Day(year, second, first), Day(year, first, second), None);
    }

    private static DateReadings ReadShortDay(ReadOnlySpan<char> text) => text.Length == 6
        ? Certain(Day(Year(text[..2]), Digits(text[2..4]), Digits(text[4..]))) with { ShortYear = true }
        : Certain(None);

    private static DateReadings ReadPeriod(ReadOnlySpan<char> text)
    {
        var match = text.Length <= 20 && text.ContainsAnyInRange('0', '9')
            ? PeriodPattern().Match(text.ToString())
            : Match.Empty;
        if (!match.Success)
        {
            return Certain(None);
        }

        var (year, count) = (Year(match.Groups["year"].ValueSpan), Month(match.Groups["count"].Value));
        var day = match.Groups["unit"].Value.ToUpperInvariant() switch
        {
            "Q" or "T" or "K" => Day(year, (3 * count) - 2, 1),
            "H" or "S" => Day(year, (6 * count) - 5, 1),
            "W" when year is > 1 and < 9999 && count is >= 1 and <= 53 =>
                DateOnly.FromDateTime(ISOWeek.ToDateTime(year, count, DayOfWeek.Monday)).DayNumber,
            "M" or "" => Day(year, count, 1),
            _ => None,
        };
        return Certain(day) with { ShortYear = match.Groups["year"].Length == 2 };
    }

    [GeneratedRegex(
        """
        ^( (?<year>[0-9]{3,4}) [-_/:.\s]? (?<unit>[MQTKHSW]) [-\s]? (?<count>[0-9]{1,2})
         | (?<year>[0-9]{3,4}) [-_:年] (?<count>[0-9]{1,2}) 月?
         | (?<year>[0-9]{4}) (?<count>\p{L}{3,10})
         | ((?<unit>[QTH]) (?<count>[1-4]) | (?<count>[1-4]) (?<unit>[QTH]) | (?<count>\p{L}{3,10}))
           [-_/'.\s]{0,2} (?<year>[0-9]{4}|[0-9]{2}) )$
        """,
        Spelling)]
    private static partial Regex PeriodPattern();
}
