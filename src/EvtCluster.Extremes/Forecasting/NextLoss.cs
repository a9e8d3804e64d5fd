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
    // With more of its rows still than this, a series' threshold falls among them, and the tail is fitted to noise.
    private const double MostStillShare = 0.8;

    // Fewer can be holidays or chance.
    private const int FewestLeadingZeros = 20;

    private static readonly RiskOptions Blend = new() { LossModel = new BlendPotModel() };
    private static readonly RiskOptions Historical = new() { LossModel = new HistoricalModel() };

    public static RiskModel Fit(LossSeries series, CancellationToken cancellation) => Fit(series, Blend, cancellation);

    /// <summary>A refusal is worded for a forecast, which has no choice of model or threshold.</summary>
    public static RiskModel Fit(LossSeries series, RiskOptions options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (series.Count < GarchFitter.FewestLosses)
        {
            throw new InputException(
                $"A forecast needs a history of {GarchFitter.FewestLosses} losses, and there are {series.Count}. "
                + FormattableString.Invariant($"Give more data; {BlendPotModel.Window:N0} are advised."));
        }

        try
        {
            return new RiskModel(series, options, cancellation);
        }
        catch (InputException fault) when (fault.Message.Contains("threshold", StringComparison.Ordinal))
        {
            throw new InputException(
                "The latest losses move too seldom, or in too few steps, to leave a tail that a forecast can fit. "
                + "Look for stale or capped values, or use historical simulation in a risk analysis.");
        }
    }

    /// <summary>The losses that a forecast is fitted to.</summary>
    public static ReadOnlySpan<double> Window(LossSeries series) =>
        series.Losses[Math.Max(0, series.Count - BlendPotModel.Window)..];

    /// <summary>The share of those that are 0.</summary>
    public static double StillShare(LossSeries series) => (double)Window(series).Count(0) / Window(series).Length;

    /// <summary>A series without the zeros that stand for the time before it began.</summary>
    public static LossSeries FromFirstMove(LossSeries series) =>
        series.Losses.IndexOfAnyExcept(0) is >= FewestLeadingZeros and var first ? series.Slice(first..) : series;

    /// <summary>
    /// A part of a book may seldom move, or only in a few equal steps. Its latest losses then stand as they are.
    /// </summary>
    public static RiskModel FitOrSample(LossSeries series, CancellationToken cancellation)
    {
        var latest = series.Latest(BlendPotModel.Window);
        try
        {
            return IsConstant(latest) || StillShare(latest) > MostStillShare
                ? new RiskModel(latest, Historical, cancellation)
                : Fit(latest, cancellation);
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
