namespace EvtCluster.Extremes.Dependence;

/// <summary>Symmetric matrices of pairwise tail dependence, with 1 on the diagonal.</summary>
internal static class PairMatrix
{
    public static double[][] Of(int dimension, Func<int, int, double> pair)
    {
        double[][] matrix = [.. Enumerable.Range(0, dimension).Select(_ => new double[dimension])];
        for (var first = 0; first < dimension; first++)
        {
            matrix[first][first] = 1;
            for (var second = 0; second < first; second++)
            {
                matrix[first][second] = matrix[second][first] = Math.Clamp(pair(second, first), 0, 1);
            }
        }

        return matrix;
    }

    public static IEnumerable<(int First, int Second)> Pairs(int dimension) =>
        Enumerable.Range(0, dimension)
            .SelectMany(first => Enumerable.Range(first + 1, dimension - first - 1).Select(second => (first, second)));
}
