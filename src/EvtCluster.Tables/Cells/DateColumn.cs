using EvtCluster.Extremes;

namespace EvtCluster.Tables.Cells;

/// <summary>Gathers a column of dates with their times, and settles day against month from all of them.</summary>
internal sealed class DateColumn(string name, DateForm form, ReadOptions options)
{
    private static readonly DateOrder[] Orders = [DateOrder.Dmy, DateOrder.Mdy, DateOrder.Ymd];
    private readonly List<int> days = [];
    private readonly List<int> times = [];
    private readonly List<(int Index, int Dmy, int Mdy, int Ymd)> open = [];
    private readonly List<(int Index, int Offset)> instants = [];
    private readonly string?[] ruledOutBy = new string?[Orders.Length];
    private string? firstOpen;

    public string Name => name;

    public bool HasShortYears { get; private set; }

    /// <summary>Some cell has a time that is in UTC, or may be.</summary>
    public bool MayBeUtc { get; private set; }

    /// <summary>The form in words, once <see cref="Finish"/> has settled it.</summary>
    public string Description { get; private set; } = form.Description;

    /// <summary>Each row's milliseconds since midnight, once finished; null if no row has a time.</summary>
    public int[]? Times { get; private set; }

    /// <param name="clock">The row's time, where that has a column of its own.</param>
    public bool TryAdd(ReadOnlySpan<char> text, int row, TimeOfDay? clock = null)
    {
        if (!form.TryRead(text, out var readings))
        {
            return false;
        }

        HasShortYears |= readings.ShortYear;
        if (readings.Dmy != readings.Mdy || (readings.ShortYear && readings.Dmy != readings.Ymd)
            || options.DateOrder is DateOrder.Ymd)
        {
            open.Add((days.Count, readings.Dmy, readings.Mdy, readings.Ymd));
            firstOpen ??= Place(text, row);
            foreach (var order in Orders)
            {
                ruledOutBy[(int)order] ??= readings.By(order) == DateText.None ? Place(text, row) : null;
            }
        }

        if ((clock ?? readings.Time) is { } time)
        {
            AddTime(time);
        }

        days.Add(readings.Dmy);
        return true;
    }

    /// <summary>Each row's day number.</summary>
    public int[] Finish()
    {
        var settled = open.Count == 0 ? [.. days] : ByOrder();
        Times = times.Exists(time => time > 0) || instants.Count > 0
            ? [.. times, .. new int[days.Count - times.Count]]
            : null;
        foreach (var (index, offset) in instants)
        {
            var ticks = (settled[index] * TimeSpan.TicksPerDay)
                + ((Times![index] - (offset * 60_000L)) * TimeSpan.TicksPerMillisecond);
            var utc = new DateTime(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc);
            var local = TimeZoneInfo.ConvertTimeFromUtc(utc, options.TimeZone!);
            (settled[index], Times[index]) =
                (DateOnly.FromDateTime(local).DayNumber, (int)local.TimeOfDay.TotalMilliseconds);
        }

        return settled;
    }

    private static string Place(ReadOnlySpan<char> text, int row) => $"row {row} has {Wording.Quote(text)}";

    private static int Span(int[] days) => days.Max() - days.Min();

    private void AddTime(TimeOfDay time)
    {
        while (times.Count < days.Count)
        {
            times.Add(0);
        }

        times.Add(time.Milliseconds);
        MayBeUtc |= time is { Offset: 0 } or { Offset: null, NamesZone: false, Milliseconds: > 0 };
        if (options.TimeZone is not null && !time.NamesZone)
        {
            instants.Add((days.Count, time.Offset ?? 0));
        }
    }

    private int[] ByOrder()
    {
        var order = options.DateOrder ?? Settle();
        if (ruledOutBy[(int)order] is { } cell)
        {
            throw Refusal(
                $"{cell}, which is no date under `date-order={OptionText.Name(order)}`. "
                + "Correct the cell or the option.");
        }

        Description = ((string[])["day first", "month first", "year first"])[(int)order];
        return By(order);
    }

    private DateOrder Settle()
    {
        var (dmy, mdy, ymd) = (ruledOutBy[0] is null, ruledOutBy[1] is null, ruledOutBy[2] is null);
        if (!dmy && !mdy)
        {
            return ymd ? DateOrder.Ymd : throw Refusal(
                $"{ruledOutBy[0]}, which is not day first, and {ruledOutBy[1]}, which is not month first. "
                + "Write all the dates in one order.");
        }

        if (dmy && mdy && open.Exists(cell => cell.Dmy != cell.Mdy))
        {
            throw Refusal(
                $"{firstOpen}, and no date tells the day from the month. Give `date-order=dmy` or `date-order=mdy`.");
        }

        // Nearly every 15/01/20 is also a year-first date. That reading counts only if it packs the rows more closely.
        var order = dmy ? DateOrder.Dmy : DateOrder.Mdy;
        if (ymd && Span(By(DateOrder.Ymd)) < Span(By(order)))
        {
            throw Refusal(
                $"{firstOpen}, whose year may be first or last. "
                + $"Give `date-order=ymd` or `date-order={OptionText.Name(order)}`.");
        }

        return order;
    }

    private int[] By(DateOrder order)
    {
        int[] settled = [.. days];
        open.ForEach(cell => settled[cell.Index] = new DateReadings(cell.Dmy, cell.Mdy, cell.Ymd).By(order));
        return settled;
    }

    private InputException Refusal(string cause) => new($"In column {Wording.Quote(name)}, {cause}");
}
