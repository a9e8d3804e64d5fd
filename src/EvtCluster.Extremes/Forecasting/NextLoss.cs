using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>
/// The forecast model's bare figures for a series: a position, a group, or a book that might be held.
/// </summary>
internal static class NextLoss
{
    private static readonly RiskOptions Blend = new() { LossModel = new BlendPotModel() };
    private static readonly RiskOptions Historical = new() { LossModel = new HistoricalModel() };

    public static RiskModel Fit(LossSeries series, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return new RiskModel(series, Blend, cancellation);
    }

    /// <summary>
    /// A part of a book may never move, or only in a few equal steps. Its latest losses then stand as they are.
    /// </summary>
    public static RiskModel FitOrSample(LossSeries series, CancellationToken cancellation)
    {
        var latest = series.Latest(BlendPotModel.Window);
        try
        {
            return IsConstant(latest) ? new RiskModel(latest, Historical, cancellation) : Fit(latest, cancellation);
        }
        catch (InputException)
        {
            return new RiskModel(latest, Historical, cancellation);
        }
    }

    /// <summary>Whether <see cref="FitOrSample"/> had to fall back on a series that does move.</summary>
    public static bool FellBack(RiskModel model) => model.Volatility is null && !IsConstant(model.Fitted);

    /// <summary>Null where it is infinite.</summary>
    public static double? ShortfallAt(this RiskModel model, Level level) =>
        model.ToLoss(model.Fit.Law.ExpectedShortfall(level));

    /// <summary>
    /// Splits the book's ES with each position's past brought to its own volatility of today, so that one which has
    /// just turned stormy weighs as it will tomorrow.
    /// </summary>
    public static ShortfallSplit Split(PositionLosses losses, RiskModel model, Level level) => new(
        losses,
        position => SmoothedVolatility.AtLatest(position.Losses)[^model.Fitted.Count..],
        model.Fit.Values.Length,
        level);

    private static bool IsConstant(LossSeries series) => !series.Losses.ContainsAnyExcept(series.Losses[0]);
}
