using System.Globalization;
using System.Text;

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
        foreach (var piece in CsvPieces(model, count, blocks, seed))
        {
            cancellation.ThrowIfCancellationRequested();
            output.Write(piece);
        }
    }

    /// <summary>The text of <see cref="WriteCsv"/>: the header, then some rows at a time, drawn on demand.</summary>
    /// <exception cref="InputException">The count or the number of blocks is not positive.</exception>
    internal static IEnumerable<string> CsvPieces(JointModel model, long count, double blocks, int seed) => count >= 1
        ? Pieces(model.OverBlocks(blocks), count, new SeededRandom(seed))
        : throw new InputException($"`count` is {count}. Ask for at least 1 scenario.");

    private static IEnumerable<string> Pieces(JointModel model, long count, SeededRandom random)
    {
        yield return $"{string.Join(',', model.Names.Select(name => CsvText.Cell(name)))}\n";
        var (rows, text) = (new double[RowsAtOnce * model.Dimension], new StringBuilder());
        for (var left = count; left > 0; left -= RowsAtOnce)
        {
            model.Sample(random, rows);
            for (var i = 0; i < Math.Min(left, RowsAtOnce) * model.Dimension; i++)
            {
                if (!double.IsFinite(rows[i]))
                {
                    throw new InputException(
                        $"A draw of '{model.Names[i % model.Dimension]}' is too large for a number. Check its shape.");
                }

                text.Append(CultureInfo.InvariantCulture, $"{rows[i]}{((i + 1) % model.Dimension == 0 ? '\n' : ',')}");
            }

            yield return text.ToString();
            text.Clear();
        }
    }
}
