using System.Numerics.Tensors;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Diagnostics;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Dependence.Fitting;

/// <summary>The columns of a joint model, and each one's worst loss in each block.</summary>
internal sealed class PositionMaxima
{
    private readonly IReadOnlyList<LossSeries> series;
    private readonly double[][] maxima;
    private readonly string[] still;
    private readonly bool filter;

    /// <exception cref="InputException">There is no such tag, or calendar blocks have no dates.</exception>
    public PositionMaxima(PositionLosses losses, JointFitOptions options)
    {
        var netted = options.By is { } tag ? losses.By(tag) : losses.NettedByAsset();

        // Cash, or lines that cancel, add nothing to any loss and have no tail. If all are so, the fit says why not.
        var columns = netted.Names.Zip(netted.Series).ToLookup(column => column.Second.Losses.ContainsAnyExcept(0));
        var kept = columns[columns.Contains(true)].ToArray();
        (Names, series) = ([.. kept.Select(column => column.First)], [.. kept.Select(column => column.Second)]);
        still = [.. netted.Names.Except(Names)];
        (Total, filter) = (losses.Total, options.Filter);
        Block = options.BlockFor(Total);
        Book = BlockMaxima.Of(Total, Block);
        maxima =
            [.. series.Select(one => Book.Blocks.Select(rows => TensorPrimitives.Max(one.Losses[rows])).ToArray())];
    }

    public IReadOnlyList<string> Names { get; }

    public LossSeries Total { get; }

    public BlockSize Block { get; }

    /// <summary>The blocks of the book's own loss, which are every column's too.</summary>
    public BlockMaxima Book { get; }

    public int Count => Book.Count;

    public IEnumerable<Warning> Warnings()
    {
        if (still.Length > 0)
        {
            yield return new Warning(
                "still-positions", $"The joint model leaves out {Wording.Names(still)}, with no loss or gain.");
        }

        if (SerialDependence.Overlap(Total.Losses) is { } overlap)
        {
            yield return overlap;
        }
    }

    /// <summary>The sum of the columns' maxima in a block.</summary>
    public double StressLoss(int block) => maxima.Sum(column => column[block]);

    /// <summary>The first row of a block. That of the block after the last is the number of rows.</summary>
    public int StartOf(int block) => block < Count ? Book.Blocks[block].Start.Value : Total.Count;

    /// <summary>
    /// A run of blocks to fit, and the columns' sizes in some blocks that follow. Nothing from a block's start on has
    /// any part in its size, or in the run before it.
    /// </summary>
    /// <exception cref="InputException">
    /// A column had no loss or gain by the run's end, and so no volatility.
    /// </exception>
    public MaximaWindow Window(Range blocks, int following)
    {
        var (first, count) = blocks.GetOffsetAndLength(Count);
        var sizes = series.Select((_, k) => Sizes(k, first, count, following)).ToArray();
        return new MaximaWindow(
            [.. maxima.Select((column, k) => column[blocks].Zip(sizes[k], (loss, size) => loss / size).ToArray())],
            [.. Enumerable.Range(count, following).Select(block => Array.ConvertAll(sizes, column => column[block]))]);
    }

    private double[] Sizes(int column, int first, int count, int following)
    {
        if (!filter)
        {
            return [.. Enumerable.Repeat(1.0, count + following)];
        }

        var rows = series[column].Losses[..StartOf(first + count + following - 1)];
        var volatilities = SmoothedVolatility.Of(rows, known: StartOf(first + count));
        return volatilities[0] > 0
            ? [.. Enumerable.Range(first, count + following).Select(block => volatilities[StartOf(block)])]
            : throw new InputException(
                $"'{Names[column]}' never moves, so it has no volatility to divide by. "
                + "Leave it out, or check its data.");
    }
}

/// <summary>What a joint model is fitted to, and what scales it to later blocks.</summary>
/// <param name="Columns">Each column's maxima over its sizes.</param>
/// <param name="Sizes">For each following block, each column's volatility at its start; 1 without the filter.</param>
internal sealed record MaximaWindow(double[][] Columns, double[][] Sizes);
