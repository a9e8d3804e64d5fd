namespace EvtCluster.Extremes.Dependence;

/// <summary>An atom from its first positive share to its last, so that an atom of one asset is one number.</summary>
/// <param name="Start">The column of the first share.</param>
internal readonly record struct AtomSupport(int Start, double[] Shares)
{
    public int End => Start + Shares.Length;

    public double this[int column] => column >= Start && column < End ? Shares[column - Start] : 0;

    public static AtomSupport Of(ReadOnlySpan<double> row)
    {
        var start = Math.Max(row.IndexOfAnyExcept(0), 0);
        return new AtomSupport(start, [.. row[start..(row.LastIndexOfAnyExcept(0) + 1)]]);
    }

    public double[] ToRow(int dimension)
    {
        var row = new double[dimension];
        Shares.CopyTo(row, Start);
        return row;
    }
}
