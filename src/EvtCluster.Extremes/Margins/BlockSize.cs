using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EvtCluster.Extremes.Margins;

/// <summary>
/// How a series is cut into blocks: by a count of rows or by the calendar. In JSON it is its text, such as "week" or
/// "365".
/// </summary>
[JsonConverter(typeof(TextConverter))]
public sealed record BlockSize
{
    private readonly string name;

    private BlockSize(string name, int? rowCount = null) => (this.name, RowCount) = (name, rowCount);

    /// <summary>Calendar weeks, Monday to Sunday.</summary>
    public static BlockSize Week { get; } = new("week");

    /// <summary>Calendar months.</summary>
    public static BlockSize Month { get; } = new("month");

    /// <summary>Calendar quarters, the first starting in January.</summary>
    public static BlockSize Quarter { get; } = new("quarter");

    /// <summary>Calendar years.</summary>
    public static BlockSize Year { get; } = new("year");

    /// <summary>The rows in a block, or null for a calendar block.</summary>
    public int? RowCount { get; }

    /// <summary>Blocks of <paramref name="count"/> rows; 1 says that the rows are maxima already.</summary>
    /// <exception cref="InputException">The count is below 1.</exception>
    public static BlockSize Rows(int count) => count >= 1
        ? new BlockSize(count.ToString(CultureInfo.InvariantCulture), count)
        : throw Unreadable(count.ToString(CultureInfo.InvariantCulture));

    /// <summary>Reads a number of rows, or week, month, quarter or year.</summary>
    /// <exception cref="InputException">The text is none of these.</exception>
    public static BlockSize Parse(string text) => text.Trim().ToLowerInvariant() switch
    {
        "week" => Week,
        "month" => Month,
        "quarter" => Quarter,
        "year" => Year,
        var other => int.TryParse(other, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            ? Rows(count)
            : throw Unreadable(text),
    };

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => name;

    /// <summary>The number of the calendar block that holds a date; neighbouring blocks differ by 1.</summary>
    internal int Period(DateOnly date) => name switch
    {
        // Day 0 is a Monday.
        "week" => date.DayNumber / 7,
        "month" => (date.Year * 12) + date.Month - 1,
        "quarter" => (date.Year * 4) + ((date.Month - 1) / 3),
        _ => date.Year,
    };

    /// <summary>The first and last day of the calendar block that holds a date.</summary>
    internal (DateOnly First, DateOnly Last) DaysAround(DateOnly date)
    {
        DateOnly Edge(int step, DateOnly limit)
        {
            var day = date;
            while (day != limit && Period(day.AddDays(step)) == Period(date))
            {
                day = day.AddDays(step);
            }

            return day;
        }

        return (Edge(-1, DateOnly.MinValue), Edge(1, DateOnly.MaxValue));
    }

    /// <summary>A moment as a number of calendar blocks, from the share of its day that has passed.</summary>
    internal double Place(DateOnly date, double shareOfDay)
    {
        var (first, last) = DaysAround(date);
        return Period(date)
            + ((date.DayNumber - first.DayNumber + shareOfDay) / (last.DayNumber - first.DayNumber + 1));
    }

    private static InputException Unreadable(string text) =>
        new($"`block` has '{text}'. Give a number of rows from 1 up, or one of: week, month, quarter, year.");

    private sealed class TextConverter : JsonConverter<BlockSize>
    {
        public override BlockSize Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number ? Rows(reader.GetInt32()) : Parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, BlockSize value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.name);
    }
}
