using EvtCluster.Extremes.Numerics;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// The book's worst rows, on which any part of the book is regressed. See <see cref="Contributions"/>.
/// </summary>
internal sealed class ShortfallSplit
{
    private const int FewestRows = 20;

    private readonly Func<LossSeries, double[]> scenarios;
    private readonly int[] rows;
    private readonly double[] book;

    /// <param name="scenarios">A position's losses as the model takes them, the same rows for every position.</param>
    /// <param name="exceedances">How many rows the book's tail was fitted to, if it was fitted to peaks.</param>
    public ShortfallSplit(PositionLosses losses, Func<LossSeries, double[]> scenarios, int? exceedances, Level level)
    {
        this.scenarios = scenarios;
        var total = Sum(losses.Series);
        var wanted = Math.Max(
            Math.Max(FewestRows, exceedances ?? (total.Length / 20)), (int)(level.Tail * total.Length));
        rows = [.. Enumerable.Range(0, total.Length).OrderByDescending(row => total[row]).Take(wanted)];
        book = Array.ConvertAll(rows, row => total[row]);
    }

    /// <summary>
    /// Some positions' mean loss when the book's is <paramref name="shortfall"/>; null where that is.
    /// </summary>
    public Estimate? PartAt(double? shortfall, params IEnumerable<LossSeries> positions)
    {
        var part = Sum(positions);
        return shortfall is { } at ? LineAt(Array.ConvertAll(rows, row => part[row]), at) : null;
    }

    private double[] Sum(IEnumerable<LossSeries> positions) => positions.Select(scenarios).Aggregate((sum, position) =>
    {
        Sums.AddTo(sum, position);
        return sum;
    });

    // Least squares, with the jackknife-like HC3 error, since the scatter about the line grows with the loss.
    private Estimate? LineAt(double[] part, double at)
    {
        var (offsets, partOffsets) = (Moments.Centred(book), Moments.Centred(part));
        var (reach, even, spread) =
            (at - book.Average(), 1.0 / book.Length, Sums.OfSquares(offsets));
        var (slope, variance) = (Sums.OfProducts(offsets, partOffsets) / spread, 0.0);
        for (var i = 0; i < offsets.Length; i++)
        {
            var weight = even + (offsets[i] * reach / spread);
            var leverage = even + (offsets[i] * offsets[i] / spread);
            var miss = weight * (partOffsets[i] - (slope * offsets[i])) / Math.Max(1 - leverage, 1e-6);
            variance += miss * miss;
        }

        return spread > 0 ? new Estimate(part.Average() + (slope * reach), Math.Sqrt(variance)) : null;
    }

    internal sealed record Estimate(double Value, double StandardError);
}
