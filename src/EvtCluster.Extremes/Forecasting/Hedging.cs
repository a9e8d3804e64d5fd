using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>
/// What resizing one position would do to the book's forecast. Amounts are in loss units; null if infinite.
/// </summary>
/// <param name="Name">The position.</param>
/// <param name="MarginalShortfall">
/// The slope of the book's ES in the position's size, per 100% of that size, which is its contribution: a rise of 1%
/// adds about a hundredth of it.
/// </param>
/// <param name="Resize">
/// The trade in this position alone that leaves the book's latest 1,000 losses the least variance, as a multiple of the
/// position: -1 closes it, -3 reverses and doubles it, and 0.5 adds half. It is 0 for a position that never moves.
/// </param>
/// <param name="VarianceRemoved">The share of the book's variance that the trade removes, from 0 to 1.</param>
/// <param name="ValueAtRisk">The forecast VaR after the trade.</param>
/// <param name="ExpectedShortfall">The forecast ES after the trade.</param>
/// <param name="Change">That less the present ES. It can be a rise, since the trade aims at the variance.</param>
public sealed record Hedge(
    string Name,
    double? MarginalShortfall,
    double Resize,
    double VarianceRemoved,
    double? ValueAtRisk,
    double? ExpectedShortfall,
    double? Change);

/// <summary>
/// Least-squares hedges. Hedges that minimise the ES itself rest on a few losses, and do no better unseen.
/// </summary>
public static class Hedging
{
    /// <summary>One hedge for each position, in their order. Each refits the model to the hedged book.</summary>
    /// <exception cref="InputException">There are under 100 losses, or the book's loss cannot be fitted.</exception>
    public static Hedge[] Of(PositionLosses losses, Level level, CancellationToken cancellation = default)
    {
        var model = NextLoss.Fit(losses.Total, cancellation);
        var (shortfall, split) = (model.ShortfallAt(level), NextLoss.Split(losses, model, level));
        var book = losses.Total.Latest(BlendPotModel.Window).Losses.ToArray();
        var centred = Moments.Centred(book);
        var variance = Sums.OfSquares(centred);

        Hedge With(string name, LossSeries position)
        {
            var own = position.Losses[^book.Length..];
            var moves = Moments.Centred(own);
            var covariance = Sums.OfProducts(centred, moves);
            var resize = own.ContainsAnyExcept(own[0]) ? -covariance / Sums.OfSquares(moves) : 0;
            var removed = Math.Min(1, Math.Abs(resize * covariance) / variance);

            // What a perfect hedge leaves is rounding error, and has no tail to fit.
            var hedged = new double[book.Length];
            if (removed < 1 - 1e-12)
            {
                book.CopyTo(hedged, 0);
                Sums.AddTo(hedged, own, resize);
            }

            var after = NextLoss.FitOrSample(new LossSeries(hedged), cancellation).Nominal(level, []);
            var marginal = split.PartAt(shortfall, position)?.Value;
            return new Hedge(
                name, marginal, resize, removed, after.ValueAtRisk, after.ExpectedShortfall,
                after.ExpectedShortfall - shortfall);
        }

        return [.. losses.Names.Zip(losses.Series, With)];
    }
}
