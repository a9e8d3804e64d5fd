using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// Column-wise views of row-major atoms, whose columns need not sum to 1 once an adversary has moved them.
/// </summary>
internal static class AtomColumns
{
    public static double[] Sums(ReadOnlySpan<double> atoms, int dimension)
    {
        var sums = new double[dimension];
        for (var i = 0; i < atoms.Length; i++)
        {
            sums[i % dimension] += atoms[i];
        }

        return sums;
    }

    public static double[] Normalised(ReadOnlySpan<double> atoms, int dimension)
    {
        var (sums, result) = (Sums(atoms, dimension), new double[atoms.Length]);
        for (var i = 0; i < atoms.Length; i++)
        {
            result[i] = atoms[i] / sums[i % dimension];
        }

        return result;
    }

    public static double[][] Split(ReadOnlySpan<double> atoms, int dimension)
    {
        var count = atoms.Length / dimension;
        double[][] columns = [.. Enumerable.Range(0, dimension).Select(_ => new double[count])];
        for (var i = 0; i < atoms.Length; i++)
        {
            columns[i % dimension][i / dimension] = atoms[i];
        }

        return columns;
    }

    public static double[] Join(IReadOnlyList<double[]> columns)
    {
        var atoms = new double[columns.Count * columns[0].Length];
        for (var i = 0; i < atoms.Length; i++)
        {
            atoms[i] = columns[i % columns.Count][i / columns.Count];
        }

        return atoms;
    }

    /// <summary>Each atom's share of the columns, averaged by the margins' scales. They sum to 1.</summary>
    public static double[] RowShares(IReadOnlyList<Gev> margins, ReadOnlySpan<double> atoms)
    {
        var total = margins.Sum(margin => margin.Scale);
        double[] factors = [.. Sums(atoms, margins.Count).Zip(margins, (sum, margin) => margin.Scale / total / sum)];
        var shares = new double[atoms.Length / factors.Length];
        for (var i = 0; i < atoms.Length; i++)
        {
            shares[i / factors.Length] += atoms[i] * factors[i % factors.Length];
        }

        return shares;
    }

    /// <summary>
    /// Whether the positions are completely dependent, so that the ES of their sum is the sum of theirs.
    /// </summary>
    public static bool AreProportional(ReadOnlySpan<double> atoms, int dimension)
    {
        var shares = Normalised(atoms, dimension);
        return Enumerable.Range(0, shares.Length)
            .All(i => Math.Abs(shares[i] - shares[i - (i % dimension)]) <= 1e-12 * shares[i]);
    }
}
