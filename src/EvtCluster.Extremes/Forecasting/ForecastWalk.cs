using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using static System.FormattableString;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>
/// One walk forward of the forecast model, which gives both its record and the radius that the record asks for. It is
/// most of a forecast's work and depends on none of its levels, so it can be kept for <see cref="Forecast.RunWith"/>.
/// </summary>
/// <param name="Record">Null where the series cannot be walked.</param>
/// <param name="Delta">The Rényi radius; null where the record cannot tell.</param>
/// <param name="Reason">The evidence for the radius, or why there is none.</param>
public sealed record ForecastWalk(ForecastRecord? Record, double? Delta, string Reason)
{
    private const double Level = 0.99, Confidence = 0.95, DefaultDelta = 0.01;

    /// <summary>Walks a book's total loss. Data that cannot be walked gives a reason, never an error.</summary>
    public static ForecastWalk Of(
        LossSeries book, int seed = SeededRandom.DefaultSeed, CancellationToken cancellation = default)
    {
        book = NextLoss.FromFirstMove(book);
        var options =
            new BacktestOptions { Level = Level, Risk = new() { LossModel = new BlendPotModel(), Seed = seed } };
        if (book.Count <= options.WindowFor(book.Count))
        {
            return new ForecastWalk(null, null, $"A record starts after {options.WindowFor(book.Count)} losses.");
        }

        try
        {
            // A ball of radius 0 changes no forecast, and makes the walk note the radius that each loss needed.
            var parts = Backtest.Parts(book, options with { Risk = options.Risk with { Delta = 0 } }, cancellation);
            var advice = RenyiCalibration.Choose(
                parts, Extremes.Level.Of(Level), RenyiBall.DefaultOrder, Confidence, book.Period);
            BacktestPart[] nominal = [.. parts.Select(part => part with { Robust = null })];
            var record = new ForecastRecord(Backtest.Assess(book, options, nominal, cancellation));
            return new ForecastWalk(record, advice.Delta, advice.Reason);
        }
        catch (InputException refusal)
        {
            return new ForecastWalk(null, null, ForecastWarnings.WithoutRiskOptions(refusal.Message));
        }
    }

    internal ForecastBall Ball(double? given) => (given, Delta) switch
    {
        ({ } delta, _) => new(RenyiBall.DefaultOrder, delta, DeltaSource.Given, "δ was given, and is not calibrated."),
        (_, { } delta) => new(RenyiBall.DefaultOrder, delta, DeltaSource.Calibrated, Reason),
        _ => new(
            RenyiBall.DefaultOrder,
            DefaultDelta,
            DeltaSource.Default,
            Invariant($"δ is the default, {DefaultDelta}, and is not calibrated. {Reason}")),
    };
}
