namespace EvtCluster.Extremes;

/// <summary>The losses of several positions on the same days, each already multiplied by its exposure.</summary>
public sealed class PositionLosses
{
    /// <summary>Joins one series a position; they must cover the same days.</summary>
    /// <exception cref="InputException">There is no position, or the names, lengths or dates do not match.</exception>
    public PositionLosses(IEnumerable<string> names, IEnumerable<LossSeries> series)
    {
        Names = [.. names];
        Series = [.. series];
        if (Series.Count == 0 || Names.Count != Series.Count)
        {
            throw new InputException(
                $"There are {Names.Count} names and {Series.Count} series. "
                + "Give at least one series, and a name for each.");
        }

        var first = Series[0];
        var total = new double[first.Count];
        foreach (var (name, position) in Names.Zip(Series))
        {
            if (position.Count != first.Count || !(position.Dates ?? []).SequenceEqual(first.Dates ?? []))
            {
                throw new InputException(
                    $"'{name}' does not cover the same days as '{Names[0]}'. "
                    + "Keep only the days that all positions share.");
            }

            System.Numerics.Tensors.TensorPrimitives.Add(total, position.Losses, total);
        }

        Total = new LossSeries(total, first.Dates);
    }

    /// <summary>The positions' names.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Each position's losses, in the order of <see cref="Names"/>.</summary>
    public IReadOnlyList<LossSeries> Series { get; }

    /// <summary>The book's loss on each day: the sum over positions, so that gains offset losses.</summary>
    public LossSeries Total { get; }
}
