using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Positions;

/// <summary>One asset's history.</summary>
/// <param name="Name">What position lines call it.</param>
/// <param name="Kind">What its values are.</param>
/// <param name="Values">One for each row, oldest first; NaN where one is missing.</param>
public sealed record MarketSeries(string Name, ValueKind Kind, ReadOnlyMemory<double> Values)
{
    /// <summary>The move over a period, from the values at its start and at its end.</summary>
    internal double Move(double before, double after, Shift shift) => Kind switch
    {
        ValueKind.Prices => shift == Shift.Absolute ? after - before : (after / before) - 1,
        ValueKind.Returns or ValueKind.Pnl => after,
        ValueKind.LogReturns => Precise.Expm1(after),
        ValueKind.Losses => -after,
        _ => throw new InputException($"{Wording.Quote(Name)} holds values of an unknown kind. State the kind."),
    };
}

/// <summary>Series on the same rows, from which a book takes its prices and its past moves.</summary>
public sealed class MarketData
{
    private readonly Dictionary<string, MarketSeries> byName = [];

    /// <summary>Takes the series and, where there are any, one date for each row, oldest first.</summary>
    /// <exception cref="InputException">A name repeats, the lengths differ, or the dates are out of order.</exception>
    public MarketData(IEnumerable<MarketSeries> series, IEnumerable<DateOnly>? dates = null)
    {
        Series = [.. series];
        Dates = dates?.ToArray();
        RowCount = Dates?.Count ?? Series.Select(one => one.Values.Length).FirstOrDefault();
        foreach (var one in Series)
        {
            if (one.Values.Length != RowCount)
            {
                throw new InputException(
                    $"{Wording.Quote(one.Name)} has {one.Values.Length} values for {RowCount} rows. "
                    + "Give one for each row, and NaN where it is missing.");
            }

            if (!byName.TryAdd(one.Name, one))
            {
                throw new InputException($"Two series are called {Wording.Quote(one.Name)}. Give each its own name.");
            }
        }

        if (Dates is not null && Dates.Zip(Dates.Skip(1)).Any(pair => pair.First > pair.Second))
        {
            throw new InputException("The market data's dates are out of order. Sort the rows oldest first.");
        }
    }

    /// <summary>The series, in the order given.</summary>
    public IReadOnlyList<MarketSeries> Series { get; }

    /// <summary>Each row's date, or null for undated data.</summary>
    public IReadOnlyList<DateOnly>? Dates { get; }

    internal int RowCount { get; }

    internal MarketSeries? Find(string? name) => name is null ? null : byName.GetValueOrDefault(name);

    /// <summary>A row as a user can find it: by its date, or by its place.</summary>
    internal string Locate(int row) => Dates is null ? $"at value {row + 1}" : Wording.Of($"on {Dates[row]:O}");

    /// <summary>The data without the rows after a day.</summary>
    internal MarketData Until(DateOnly? day) => RowsUntil(day, Dates, RowCount) is var count && count < RowCount
        ? new MarketData(Series.Select(one => one with { Values = one.Values[..count] }), Dates!.Take(count))
        : this;

    /// <summary>How many of the rows are not after a day.</summary>
    internal static int RowsUntil(DateOnly? day, IReadOnlyList<DateOnly>? dates, int rows) => (day, dates) switch
    {
        (null, _) => rows,
        (_, null) => throw new InputException(
            "`as-of` needs dates, and the data has none. Add a column of dates, or leave the option out."),
        (_, [var first, ..]) when first > day => throw new InputException(
            Wording.Of($"`as-of={day:O}` is before the data starts, on {first:O}. Give a later day.")),
        _ => dates.TakeWhile(date => date <= day).Count(),
    };
}
