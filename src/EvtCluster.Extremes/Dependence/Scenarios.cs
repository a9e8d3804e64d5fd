using System.Globalization;

namespace EvtCluster.Extremes.Dependence;

/// <summary>Exact draws from a joint model, as text.</summary>
public static class Scenarios
{
    private const int RowsAtOnce = 256;

    /// <summary>
    /// Streams a header of names and then <paramref name="count"/> rows, each holding every asset's worst loss over
    /// <paramref name="blocks"/> blocks. For one seed, a longer file starts with the rows of a shorter one.
    /// </summary>
    /// <exception cref="InputException">
    /// The count or the number of blocks is not positive, or a draw overflows.
    /// </exception>
    public static void WriteCsv(
        JointModel model,
        long count,
        double blocks,
        int seed,
        TextWriter output,
        CancellationToken cancellation = default)
    {
        if (count < 1)
        {
            throw new InputException($"`count` is {count}. Ask for at least 1 scenario.");
        }

        var scaled = model.OverBlocks(blocks);
        var random = new SeededRandom(seed);
        var rows = new double[RowsAtOnce * model.Dimension];
        Span<char> cell = stackalloc char[32];
        output.Write($"{string.Join(',', model.Names.Select(name => CsvText.Cell(name)))}\n");
        for (var left = count; left > 0; left -= RowsAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            scaled.Sample(random, rows);
            for (var i = 0; i < Math.Min(left, RowsAtOnce) * model.Dimension; i++)
            {
                if (!double.IsFinite(rows[i]))
                {
                    throw new InputException(
                        $"A draw of '{model.Names[i % model.Dimension]}' is too large for a number. Check its shape.");
                }

                rows[i].TryFormat(cell, out var length, provider: CultureInfo.InvariantCulture);
                cell[length] = (i + 1) % model.Dimension == 0 ? '\n' : ',';
                output.Write(cell[..(length + 1)]);
            }
        }
    }
}
