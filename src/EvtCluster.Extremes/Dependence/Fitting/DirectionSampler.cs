using System.Runtime.CompilerServices;

namespace EvtCluster.Extremes.Dependence.Fitting;

/// <summary>
/// Random directions to train on. Those inside the simplex say almost nothing about pairs once there are many assets,
/// so a share of them lie on its edges and on faces of every size.
/// </summary>
internal sealed class DirectionSampler
{
    // Weights are read from a random place in one table of exponentials, since drawing them afresh would cost more than
    // the training.
    private const int TableSize = 1 << 14;

    private readonly SeededRandom random;
    private readonly int[] columns;
    private readonly float[] table;
    private readonly float[] logTable;
    private int turn;

    public DirectionSampler(int dimension, SeededRandom random)
    {
        this.random = random;
        columns = [.. Enumerable.Range(0, dimension)];
        table = [.. Enumerable.Range(0, TableSize + dimension).Select(_ => (float)random.NextExponential())];
        logTable = Array.ConvertAll(table, MathF.Log);
    }

    /// <summary>
    /// The next direction, valid until the one after. Its weights are positive and are not scaled to sum to 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Direction Next()
    {
        var size = Math.Min(columns.Length, (turn++ & 3) switch
        {
            0 => columns.Length,
            1 => (int)(2 * Math.Pow((columns.Length + 1) / 2.0, random.NextUniform())),
            _ => 2,
        });
        for (var i = 0; i < size && size < columns.Length; i++)
        {
            var other = i + random.NextIndex(columns.Length - i);
            (columns[i], columns[other]) = (columns[other], columns[i]);
        }

        var start = random.NextIndex(TableSize);
        return new Direction(columns.AsSpan(0, size), table.AsSpan(start, size), logTable.AsSpan(start, size));
    }
}

/// <summary>A point with the given weights in the given columns, and 0 in the others.</summary>
internal readonly ref struct Direction(
    ReadOnlySpan<int> columns, ReadOnlySpan<float> weights, ReadOnlySpan<float> logWeights)
{
    public ReadOnlySpan<int> Columns { get; } = columns;

    public ReadOnlySpan<float> Weights { get; } = weights;

    public ReadOnlySpan<float> LogWeights { get; } = logWeights;
}
