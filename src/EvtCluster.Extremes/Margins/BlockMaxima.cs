namespace EvtCluster.Extremes.Margins;

/// <summary>
/// The largest loss of each block of a series. Series on the same dates are cut into the same blocks.
/// </summary>
public sealed class BlockMaxima
{
    private readonly double[] maxima;

    private BlockMaxima(LossSeries series, List<Range> blocks, Predicate<Range> isShort, int emptyBlocks)
    {
        var (kept, dropped) = (blocks.FindAll(block => !isShort(block)), blocks.FindAll(isShort));
        Blocks = kept;
        maxima = [.. kept.Select(block => Largest(series.Losses[block]))];
        (ShortBlocks, EmptyBlocks) = (dropped.Count, emptyBlocks);
        RowsPerBlock = kept.Count == 0 ? 0 : kept.Average(Length);
        LargestDropped = dropped.Count == 0 ? null : dropped.Max(block => Largest(series.Losses[block]));
    }

    /// <summary>One maximum for each block kept, oldest first.</summary>
    public ReadOnlySpan<double> Maxima => maxima;

    /// <summary>The number of blocks kept.</summary>
    public int Count => maxima.Length;

    /// <summary>
    /// Blocks dropped as short: a last block of too few rows, or a calendar block with under half the median number.
    /// </summary>
    public int ShortBlocks { get; }

    /// <summary>Calendar blocks between the first and last date that hold no row.</summary>
    public int EmptyBlocks { get; }

    /// <summary>The mean number of rows in a block kept.</summary>
    public double RowsPerBlock { get; }

    /// <summary>The largest loss in a block dropped as short, if any was.</summary>
    public double? LargestDropped { get; }

    /// <summary>Whether the rows are events, so that a calendar block without one is no hole in the record.</summary>
    internal bool AreOfEvents { get; private init; }

    /// <summary>The rows of each block kept.</summary>
    internal IReadOnlyList<Range> Blocks { get; }

    /// <summary>
    /// Cuts a series into blocks. Where dates repeat or keep no step, rows are events, so only the first and last block
    /// can be short.
    /// </summary>
    /// <exception cref="InputException">Calendar blocks are asked of a series without dates.</exception>
    public static BlockMaxima Of(LossSeries series, BlockSize size)
    {
        List<Range> blocks = [];
        if (size.RowCount is { } rows)
        {
            for (var start = 0; start < series.Count; start = blocks[^1].End.Value)
            {
                blocks.Add(start..(start + Math.Min(rows, series.Count - start)));
            }

            return new BlockMaxima(series, blocks, block => Length(block) < rows, 0);
        }

        var dates = series.Dates
            ?? throw new InputException(
                $"`block={size}` needs dates, and the data has none. Add a date column, or give a number of rows.");
        var (first, empty) = (0, 0);
        for (var i = 1; i <= dates.Count; i++)
        {
            var step = i == dates.Count ? 1 : size.Period(dates[i]) - size.Period(dates[i - 1]);
            if (step > 0)
            {
                blocks.Add(first..i);
                (first, empty) = (i, empty + step - 1);
            }
        }

        // Events do not come exactly once in most blocks and never twice: such rows are maxima, dated when they came.
        var areMaxima = blocks.Count == dates.Count && blocks.Count > 2 * empty;
        var events = series.Period == RowPeriod.Event && !areMaxima;
        var median = blocks.Select(Length).Order().ElementAtOrDefault(blocks.Count / 2);
        bool IsShort(Range block) =>
            2 * Length(block) < median && (!events || block.Start.Value == 0 || block.End.Value == dates.Count);
        return new BlockMaxima(series, blocks, IsShort, empty) { AreOfEvents = events };
    }

    private static int Length(Range block) => block.End.Value - block.Start.Value;

    private static double Largest(ReadOnlySpan<double> losses)
    {
        var largest = losses[0];
        foreach (var loss in losses)
        {
            largest = Math.Max(largest, loss);
        }

        return largest;
    }
}
