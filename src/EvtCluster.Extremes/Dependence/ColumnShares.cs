using static System.FormattableString;

namespace EvtCluster.Extremes.Dependence;

/// <summary>
/// Tables of non-negative shares whose columns each sum to 1, which is what gives a law unit Fréchet margins.
/// </summary>
internal static class ColumnShares
{
    // Wide enough for a table printed to seven decimals.
    private const double Tolerance = 1e-5;

    /// <summary>Checks the rows and returns them end to end, with rounding error taken out of the sums.</summary>
    /// <param name="noun">What a row is called in messages.</param>
    public static double[] Flatten(IReadOnlyList<IReadOnlyList<double>> rows, string noun)
    {
        if (rows.Count == 0 || rows[0] is not { Count: > 0 })
        {
            throw new InputException(
                $"The first {noun} is missing or empty. Give at least one {noun}, with a value for each asset.");
        }

        var width = rows[0].Count;
        var sums = new double[width];
        for (var j = 0; j < rows.Count; j++)
        {
            if (rows[j]?.Count != width)
            {
                throw new InputException(
                    $"The length of {noun} {j + 1} is {rows[j]?.Count ?? 0}, and that of {noun} 1 is {width}. "
                    + "Give each a value for each asset.");
            }

            for (var k = 0; k < width; k++)
            {
                sums[k] += rows[j][k] >= 0 && double.IsFinite(rows[j][k])
                    ? rows[j][k]
                    : throw new InputException(
                        Invariant($"Column {k + 1} of {noun} {j + 1} is {rows[j][k]}. ")
                        + "No value may be negative or infinite: correct it.");
            }
        }

        if (Array.FindIndex(sums, sum => Math.Abs(sum - 1) > Tolerance) is >= 0 and var column)
        {
            throw new InputException(Invariant(
                $"Column {column + 1} of the {noun}s sums to {sums[column]:G8}, and each column must sum to 1. ")
                + "Divide it by its sum.");
        }

        // A sum that is 1 to rounding is left alone, so that a model reads back bit for bit.
        return
        [
            .. rows.SelectMany(row =>
                row.Select((share, k) => Math.Abs(sums[k] - 1) < 1e-12 ? share : share / sums[k])),
        ];
    }

    /// <summary>Divides each column by its sum, and drops rows of zeros.</summary>
    public static double[][] Normalise(IReadOnlyList<IReadOnlyList<double>> rows)
    {
        double[] sums = [.. Enumerable.Range(0, rows[0].Count).Select(k => rows.Sum(row => row[k]))];
        return [.. rows.Where(row => row.Any(share => share != 0))
            .Select(row => row.Select((share, k) => share / sums[k]).ToArray())];
    }
}
