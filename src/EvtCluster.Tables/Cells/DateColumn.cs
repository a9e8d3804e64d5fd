using EvtCluster.Extremes;

namespace EvtCluster.Tables.Cells;

/// <summary>How a column writes its dates.</summary>
internal enum DateForm { Text, Compact, Serial }

/// <summary>Gathers a column of dates, and settles day against month from all of them.</summary>
internal sealed class DateColumn(string name, DateForm form, DateOrder? given)
{
    private static readonly DateOrder[] Orders = [DateOrder.Dmy, DateOrder.Mdy, DateOrder.Ymd];
    private readonly List<int> days = [];
    private readonly List<(int Index, DateReadings Readings)> open = [];
    private readonly string?[] ruledOutBy = new string?[Orders.Length];
    private string? firstOpen;

    public string Name => name;

    public bool HasShortYears { get; private set; }

    /// <summary>The form in words, once <see cref="Finish"/> has settled it.</summary>
    public string Description { get; private set; } =
        form switch
        {
            DateForm.Compact => "yyyyMMdd",
            DateForm.Serial => "Excel serial numbers",
            _ => "year first or month names",
        };

    public static bool TryRead(DateForm form, ReadOnlySpan<char> text, out DateReadings readings)
    {
        var day = form switch
        {
            DateForm.Compact => DateText.Compact(text),
            DateForm.Serial => DateText.Serial(text),
            _ => DateText.None,
        };
        readings = DateText.Certain(day);
        return day != DateText.None || DateText.TryRead(text, out readings);
    }

    public bool TryAdd(ReadOnlySpan<char> text, int row)
    {
        if (!TryRead(form, text, out var readings))
        {
            return false;
        }

        HasShortYears |= readings.ShortYear;
        if (readings.Dmy != readings.Mdy || (readings.ShortYear && readings.Dmy != readings.Ymd)
            || given is DateOrder.Ymd)
        {
            open.Add((days.Count, readings));
            firstOpen ??= $"row {row} has {Wording.Quote(text)}";
            foreach (var order in Orders)
            {
                ruledOutBy[(int)order] ??= readings.By(order) == DateText.None
                    ? $"row {row} has {Wording.Quote(text)}"
                    : null;
            }
        }

        days.Add(readings.Dmy);
        return true;
    }

    /// <summary>Each row's day number.</summary>
    public int[] Finish()
    {
        if (open.Count == 0)
        {
            return [.. days];
        }

        var order = given ?? Settle();
        if (ruledOutBy[(int)order] is { } cell)
        {
            throw Refusal(
                $"{cell}, which is no date under `date-order={OptionText.Name(order)}`. "
                + "Correct the cell or the option.");
        }

        Description = order switch { DateOrder.Dmy => "day first", DateOrder.Mdy => "month first", _ => "year first" };
        return By(order);
    }

    private DateOrder Settle()
    {
        var (dmy, mdy, ymd) = (ruledOutBy[0] is null, ruledOutBy[1] is null, ruledOutBy[2] is null);
        if (!dmy && !mdy)
        {
            return ymd
                ? DateOrder.Ymd
                : throw Refusal($"{ruledOutBy[0]}, which is not day first, and {ruledOutBy[1]}, which is not "
                    + "month first. Write all the dates in one order.");
        }

        if (dmy && mdy && open.Exists(cell => cell.Readings.Dmy != cell.Readings.Mdy))
        {
            throw Refusal(
                $"{firstOpen}, and no date tells the day from the month. Give `date-order=dmy` or `date-order=mdy`.");
        }

        // Nearly every 15/01/20 is also a valid year-first date. That reading counts only if it packs the rows more
        // closely.
        var order = dmy ? DateOrder.Dmy : DateOrder.Mdy;
        return ymd && Span(By(DateOrder.Ymd)) < Span(By(order))
            ? throw Refusal(
                $"{firstOpen}, whose year may be first or last. "
                + $"Give `date-order=ymd` or `date-order={OptionText.Name(order)}`.")
            : order;
    }

    private static int Span(int[] days) => days.Max() - days.Min();

    private int[] By(DateOrder order)
    {
        int[] settled = [.. days];
        open.ForEach(cell => settled[cell.Index] = cell.Readings.By(order));
        return settled;
    }

    private InputException Refusal(string cause) => new($"In column {Wording.Quote(name)}, {cause}");
}
