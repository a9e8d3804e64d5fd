using System.Numerics.Tensors;
using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// The book's worst rows, on which any part of the book is regressed. See <see cref="Contributions"/>.
/// </summary>
internal sealed class ShortfallSplit
{
    private const int FewestRows = 20;

    private readonly int fitted;
    private readonly int[] rows;
    private readonly double[] scales, book;

    // A GARCH mean is not the sample's, and the difference is shared out by the parts' sizes.
    private readonly double meanShift;

    public ShortfallSplit(PositionLosses losses, RiskModel model, Level level)
        : this(losses, model.Volatility, (model.Fit as FittedPeaks)?.Exceedances, level)
    {
    }

    /// <param name="volatility">With one, each row's shocks are first brought to the next row's volatility.</param>
    /// <param name="exceedances">How many rows the book's tail was fitted to, if it was fitted to peaks.</param>
    public ShortfallSplit(PositionLosses losses, GarchFit? volatility, int? exceedances, Level level)
    {
        fitted = volatility?.Residuals.Length ?? losses.Total.Count;
        var total = losses.Total.Losses[^fitted..].ToArray();
        scales = new double[fitted];
        Array.Fill(scales, 1);
        if (volatility is { NextMean: var mean })
        {
            for (var row = 0; row < fitted; row++)
            {
                var shock = volatility.NextVolatility * volatility.Residuals.Span[row];
                scales[row] = Finite.OrNull(shock / (total[row] - mean)) ?? 1;
            }

            var size = losses.Series.Sum(position => TensorPrimitives.SumOfMagnitudes(position.Losses[^fitted..]));
            meanShift = (mean - total.Average()) / size;
            total = [.. total.Select((loss, row) => mean + ((loss - mean) * scales[row]))];
        }

        var wanted = Math.Max(Math.Max(FewestRows, exceedances ?? (fitted / 20)), (int)(level.Tail * fitted));
        rows = [.. Enumerable.Range(0, fitted).OrderByDescending(row => total[row]).Take(wanted)];
        book = Array.ConvertAll(rows, row => total[row]);
    }

    /// <summary>A part's mean loss when the book's is <paramref name="shortfall"/>; null where that is.</summary>
    public Estimate? PartOf(LossSeries part, double? shortfall)
    {
        if (shortfall is not { } at)
        {
            return null;
        }

        var losses = part.Losses[^fitted..];
        var mean = (TensorPrimitives.Sum(losses) / fitted) + (meanShift * TensorPrimitives.SumOfMagnitudes(losses));
        var scaled = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            scaled[i] = mean + ((losses[rows[i]] - mean) * scales[rows[i]]);
        }

        return LineAt(scaled, at);
    }

    // Least squares, with the jackknife-like HC3 error, since the scatter about the line grows with the loss.
    private Estimate? LineAt(double[] part, double at)
    {
        var (offsets, partOffsets) = (Moments.Centred(book), Moments.Centred(part));
        var (reach, even, spread) =
            (at - book.Average(), 1.0 / book.Length, TensorPrimitives.SumOfSquares<double>(offsets));
        var (slope, variance) = (TensorPrimitives.Dot<double>(offsets, partOffsets) / spread, 0.0);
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
