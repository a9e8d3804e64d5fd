using System.Numerics.Tensors;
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
    public static double[] Flatten(IReadOnlyList<IReadOnlyList<double>> rows, string noun) =>
        [.. Checked(rows, noun).SelectMany(row => row.ToRow(rows[0].Count))];

    /// <summary>Checks the rows, and takes rounding error out of the sums.</summary>
    public static AtomSupport[] Checked(IReadOnlyList<IReadOnlyList<double>> rows, string noun)
    {
        if (rows.Count == 0 || rows[0] is not { Count: > 0 and var width })
        {
            throw new InputException(
                $"The first {noun} is missing or empty. Give at least one {noun}, with a value for each asset.");
        }

        AtomSupport Support(IReadOnlyList<double>? row, int index) => row?.Count == width
            ? AtomSupport.Of([.. row])
            : throw new InputException(
                $"The length of {noun} {index + 1} is {row?.Count ?? 0}, and that of {noun} 1 is {width}. "
                + "Give each a value for each asset.");

        return Checked([.. rows.Select(Support)], width, noun);
    }

    /// <inheritdoc cref="Checked(IReadOnlyList{IReadOnlyList{double}}, string)"/>
    public static AtomSupport[] Checked(AtomSupport[] rows, int width, string noun)
    {
        foreach (var (index, (start, shares)) in rows.Index())
        {
            if (Array.FindIndex(shares, share => !(share >= 0 && double.IsFinite(share))) is >= 0 and var bad)
            {
                throw new InputException(
                    Invariant($"Column {start + bad + 1} of {noun} {index + 1} is {shares[bad]}. ")
                    + "No value may be negative or infinite: correct it.");
            }
        }

        var sums = Sums(rows, width);
        if (Array.FindIndex(sums, sum => Math.Abs(sum - 1) > Tolerance) is >= 0 and var column)
        {
            throw new InputException(
                Invariant($"Column {column + 1} of the {noun}s sums to {sums[column]:G8}, ")
                + "and each column must sum to 1. Divide it by its sum.");
        }

        // A sum that is 1 to rounding is left alone, so that a model reads back bit for bit.
        return Divided(rows, Array.ConvertAll(sums, sum => Math.Abs(sum - 1) < 1e-12 ? 1 : sum));
    }

    /// <summary>Divides each column by its sum, and drops rows of zeros.</summary>
    public static double[][] Normalise(IReadOnlyList<IReadOnlyList<double>> rows) =>
    [
        .. Normalise([.. rows.Select(row => AtomSupport.Of([.. row]))], rows[0].Count)
            .Select(row => row.ToRow(rows[0].Count)),
    ];

    /// <inheritdoc cref="Normalise(IReadOnlyList{IReadOnlyList{double}})"/>
    public static AtomSupport[] Normalise(AtomSupport[] rows, int width) =>
        Divided(Array.FindAll(rows, row => row.Shares.ContainsAnyExcept(0)), Sums(rows, width));

    private static double[] Sums(AtomSupport[] rows, int width)
    {
        var sums = new double[width];
        foreach (var (start, shares) in rows)
        {
            var some = sums.AsSpan(start, shares.Length);
            TensorPrimitives.Add(some, shares, some);
        }

        return sums;
    }

    private static AtomSupport[] Divided(AtomSupport[] rows, double[] divisors) => Array.ConvertAll(rows, row =>
    {
        var shares = new double[row.Shares.Length];
        TensorPrimitives.Divide<double>(row.Shares, divisors.AsSpan(row.Start, shares.Length), shares);
        return row with { Shares = shares };
    });
}
