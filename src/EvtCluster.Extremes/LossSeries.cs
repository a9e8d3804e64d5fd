namespace EvtCluster.Extremes;

/// <summary>Losses in time order. A loss is positive and a gain negative, in any one unit.</summary>
public sealed class LossSeries
{
    private readonly double[] losses;

    /// <summary>Copies the losses and, where there are any, one date for each.</summary>
    /// <exception cref="InputException">
    /// A loss is not finite, or the dates do not match the losses or are out of order.
    /// </exception>
    public LossSeries(IEnumerable<double> losses, IEnumerable<DateOnly>? dates = null)
    {
        this.losses = [.. losses];
        Dates = dates?.ToArray().AsReadOnly();
        var unusable = Array.FindIndex(this.losses, loss => !double.IsFinite(loss));
        if (unusable >= 0)
        {
            throw new InputException($"Loss number {unusable + 1} is not a finite number. Remove or correct it.");
        }

        if (Dates is null)
        {
            return;
        }

        if (Dates.Count != Count)
        {
            throw new InputException(
                $"There are {Count} losses and {Dates.Count} dates. Give one date for each loss, or none.");
        }

        for (var i = 1; i < Count; i++)
        {
            if (Dates[i] < Dates[i - 1])
            {
                throw new InputException(
                    $"Date number {i + 1}, {Dates[i]:O}, is before the one above it. Sort the series oldest first.");
            }
        }
    }

    /// <summary>The losses, oldest first.</summary>
    public ReadOnlySpan<double> Losses => losses;

    /// <summary>Each loss's date, or null for an undated series. Dates may repeat.</summary>
    public IReadOnlyList<DateOnly>? Dates { get; }

    /// <summary>The number of observations.</summary>
    public int Count => losses.Length;
}
