using System.Numerics.Tensors;

namespace EvtCluster.Tables.Books;

/// <summary>Finds a series that is the sum of some of the others, whatever its name and its place.</summary>
internal static class Subtotals
{
    private const int MostSeries = 300;
    private const int MostRows = 600;

    // With fewer rows to spare, series may add up by chance.
    private const int SpareRows = 20;
    private const double Rounding = 1e-3;
    private const double WeightTolerance = 0.01;

    /// <summary>
    /// By Gram-Schmidt: a series of which nothing is left is a combination of those before it, and the weights of a
    /// total and its parts are 1 on one side and -1 on the other.
    /// </summary>
    public static Column? Find(List<Column> columns)
    {
        var rows = Math.Min(MostRows, columns[0].Values!.Length);
        if (columns.Count is < 3 or > MostSeries || rows < columns.Count + SpareRows)
        {
            return null;
        }

        var basis = new List<(double[] Values, double[] Weights)>();
        foreach (var (place, column) in columns.Index())
        {
            var rest = Array.ConvertAll(column.Values![^rows..], value => double.IsNaN(value) ? 0 : value);
            var (weights, size) = (new double[columns.Count], TensorPrimitives.Norm<double>(rest));
            weights[place] = 1;
            foreach (var earlier in basis)
            {
                var share = TensorPrimitives.Dot<double>(rest, earlier.Values)
                    / TensorPrimitives.SumOfSquares<double>(earlier.Values);
                TensorPrimitives.MultiplyAdd(earlier.Values, -share, rest, rest);
                TensorPrimitives.MultiplyAdd(earlier.Weights, -share, weights, weights);
            }

            if (TensorPrimitives.Norm<double>(rest) > Rounding * size)
            {
                basis.Add((rest, weights));
            }
            else if (TotalIn(weights) is { } total)
            {
                return columns[total];
            }
        }

        return null;
    }

    private static int? TotalIn(double[] weights)
    {
        int[] Near(int weight) => [.. Enumerable.Range(0, weights.Length)
            .Where(place => Math.Abs(weights[place] - weight) < WeightTolerance)];

        var (added, taken) = (Near(1), Near(-1));
        return (added, taken) switch
        {
            _ when added.Length + taken.Length + Near(0).Length < weights.Length => null,
            ([var total], [_, _, ..]) => total,
            ([_, _, ..], [var total]) => total,
            _ => null,
        };
    }
}
