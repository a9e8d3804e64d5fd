using MathNet.Numerics.Statistics;

namespace EvtCluster.Extremes.Dependence;

/// <summary>The classical estimators of the Pickands function. None of them is sure to give a valid law.</summary>
public enum PickandsMethod
{
    /// <summary>Pickands (1981): the reciprocal of the mean of Z.</summary>
    Pickands,

    /// <summary>Capéraà, Fougères and Genest (1997): the reciprocal of the geometric mean of Z.</summary>
    Cfg,

    /// <summary>
    /// Bücher, Dette and Volgushev (2011): the closest fit to the logarithm of the empirical copula, with weight -1/ln
    /// y.
    /// </summary>
    Bdv,
}

/// <summary>
/// Estimates of ℓ from the ranks of block maxima. With E = -ln(rank/(n + 1)), Z = min_k E_k/x_k is exponential with
/// rate ℓ(x). Each estimate is scaled to be exact for one asset alone.
/// </summary>
public sealed class PickandsEstimates
{
    private readonly double[][] exponentials;
    private readonly Lazy<double[]>[] vertices;

    /// <summary>Ranks each column. Ties share their mean rank.</summary>
    /// <exception cref="InputException">
    /// There are fewer than 2 rows, the columns differ in length, or a value is not finite.
    /// </exception>
    public PickandsEstimates(IReadOnlyList<IReadOnlyList<double>> columns)
    {
        Count = columns.Count == 0 ? 0 : columns[0].Count;
        if (Count < 2 || columns.Any(column => column.Count != Count || !column.All(double.IsFinite)))
        {
            throw new InputException(
                "The maxima cannot be ranked. Give columns of one length, each of at least 2 finite numbers.");
        }

        exponentials =
            [.. columns.Select(column => Array.ConvertAll(column.Ranks(), rank => -Math.Log(rank / (Count + 1))))];
        vertices = Array.ConvertAll(
            Enum.GetValues<PickandsMethod>(),
            method => new Lazy<double[]>(() => Array.ConvertAll(exponentials, column => Rate(method, column))));
    }

    /// <summary>The number of blocks.</summary>
    public int Count { get; }

    /// <summary>The number of assets.</summary>
    public int Dimension => exponentials.Length;

    /// <summary>The estimate of ℓ at x ≥ 0, not all 0. It is not clipped to the bounds that a valid ℓ obeys.</summary>
    public double Exponent(PickandsMethod method, ReadOnlySpan<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Dimension);
        var minima = new double[Count];
        Array.Fill(minima, double.PositiveInfinity);
        double total = 0, atVertices = 0;
        for (var k = 0; k < Dimension; k++)
        {
            if (x[k] > 0)
            {
                var (column, reciprocal) = (exponentials[k], 1 / x[k]);
                for (var i = 0; i < minima.Length; i++)
                {
                    minima[i] = double.MinNative(minima[i], column[i] * reciprocal);
                }

                total += x[k];
                atVertices += x[k] * vertices[(int)method].Value[k];
            }
        }

        return total * total * Rate(method, Array.ConvertAll(minima, minimum => minimum * total)) / atVertices;
    }

    /// <summary>For each pair, 2 - ℓ(1, 1) by the CFG estimator, kept within [0, 1].</summary>
    public double[][] TailDependence() => PairMatrix.Of(Dimension, (first, second) =>
    {
        var x = new double[Dimension];
        x[first] = x[second] = 1;
        return 2 - Exponent(PickandsMethod.Cfg, x);
    });

    /// <summary>ℓ(1, .., 1) by the CFG estimator, kept within [1, <see cref="Dimension"/>].</summary>
    public double ExtremalCoefficient() =>
        Math.Clamp(Exponent(PickandsMethod.Cfg, [.. Enumerable.Repeat(1.0, Dimension)]), 1, Dimension);

    internal ReadOnlySpan<double> Exponentials(int column) => exponentials[column];

    // The rate of exponential draws, up to a factor that the scaling at the vertices removes.
    private static double Rate(PickandsMethod method, double[] draws) => method switch
    {
        PickandsMethod.Pickands => 1 / draws.Average(),
        PickandsMethod.Cfg => Math.Exp(-draws.Average(Math.Log)),
        _ => draws.OrderDescending().Select((draw, i) => i == 0 ? 0 : Math.Log(1 + (1.0 / i)) * Math.Exp(-draw)).Sum(),
    };
}
