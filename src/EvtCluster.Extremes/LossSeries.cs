namespace EvtCluster.Extremes;

/// <summary>Losses in time order. A loss is positive and a gain negative, in any one unit.</summary>
public sealed class LossSeries
{
    private readonly double[] losses;
    private readonly DateOnly[]? dates;
    private readonly Lazy<RowPeriod> period;

    /// <summary>Copies the losses and, where there are any, one date for each.</summary>
    /// <exception cref="InputException">
    /// A loss is not finite, or the dates do not match the losses or are out of order.
    /// </exception>
    public LossSeries(IEnumerable<double> losses, IEnumerable<DateOnly>? dates = null)
    {
        this.losses = [.. losses];
        this.dates = dates?.ToArray();
        Dates = this.dates?.AsReadOnly();
        period = new(() => RowPeriods.Of(this));
        var unusable = Array.FindIndex(this.losses, loss => !double.IsFinite(loss));
        if (unusable >= 0)
        {
            throw new InputException($"Loss number {unusable + 1} is not a finite number. Remove or correct it.");
        }

        if (this.dates is not { } days)
        {
            return;
        }

        if (days.Length != Count)
        {
            throw new InputException(
                $"There are {Count} losses and {days.Length} dates. Give one date for each loss, or none.");
        }

        for (var i = 1; i < Count; i++)
        {
            if (days[i] < days[i - 1])
            {
                throw new InputException(
                    $"Date number {i + 1}, {days[i]:O}, is before the one above it. Sort the series oldest first.");
            }
        }
    }

    /// <summary>The losses, oldest first.</summary>
    public ReadOnlySpan<double> Losses => losses;

    /// <summary>Each loss's date, or null for an undated series. Dates may repeat.</summary>
    public IReadOnlyList<DateOnly>? Dates { get; }

    /// <summary>The number of observations.</summary>
    public int Count => losses.Length;

    /// <summary>What one row spans, as far as the dates and the losses show.</summary>
    public RowPeriod Period => period.Value;

    /// <summary>The losses' unit, such as USD; null if it is not known.</summary>
    public string? Unit { get; init; }

    /// <summary>The value of a holding that cannot lose more than that, such as long shares; else null.</summary>
    public double? GreatestPossibleLoss { get; init; }

    /// <summary>The last so many rows, or all of them if there are no more.</summary>
    internal LossSeries Latest(int rows) => rows >= Count ? this : Slice(^rows..);

    /// <summary>A copy of some rows. A model that is given it cannot see the others.</summary>
    internal LossSeries Slice(Range rows) =>
        new(losses[rows], dates?[rows]) { Unit = Unit, GreatestPossibleLoss = GreatestPossibleLoss };

    internal bool HasDatesOf(LossSeries other) => dates.AsSpan().SequenceEqual(other.dates);
}
