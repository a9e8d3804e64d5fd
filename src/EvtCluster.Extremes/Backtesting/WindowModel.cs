using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Extremes.Volatility;
using Figures = (double? ValueAtRisk, double? ExpectedShortfall);

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// What one window's losses forecast, in loss units. A fitted model is the very one of <see cref="RiskAnalysis"/>, so
/// that what is tested is what is reported. Figures are those of the day after the window, and null where infinite.
/// </summary>
internal sealed class WindowModel
{
    private readonly Level level;
    private readonly RiskModel fitted;

    public WindowModel(LossSeries window, BacktestOptions options, CancellationToken cancellation)
    {
        level = Level.Of(options.Level);
        var risk = options.Risk with { LossModel = options.LossModel.OfOneObservation, Interval = IntervalMethod.None };
        fitted = new RiskModel(window, risk, cancellation);
        Warnings.AddRange(fitted.Warnings);
        var uncertainty = fitted.Fit.UncertaintyAt([level], risk, Warnings, cancellation);
        Ball = BallChoice.Resolve(fitted, level, uncertainty, Warnings, cancellation)?.ToBall();
    }

    public Ball? Ball { get; }

    public GarchFit? Filter => fitted.Volatility;

    public double? Shape => fitted.Fit.Shape;

    public List<Warning> Warnings { get; } = [];

    public Figures Nominal() => fitted.Nominal(level, Warnings);

    public Figures Worst(Ball ball) => fitted.Worst(ball, level, Warnings);

    /// <summary>
    /// The radius beyond which the worst-case VaR covers a loss that breached the model's own; null if none does.
    /// </summary>
    public double? CoveringDelta(RenyiBall ball, double loss)
    {
        var value = Filter is null ? loss : (loss - Filter.NextMean) / Filter.NextVolatility;

        // The chance of a loss this large or larger, which differs from the survival function where the law has atoms.
        var logChance = fitted.Fit.RenyiReference.LogSurvival(Math.BitDecrement(value));
        var logTail = Math.Log(fitted.Fit.RenyiLevel(level).Tail);
        return double.IsFinite(logChance)
            ? Finite.OrNull(ball.Divergence(logTail, Math.Min(logChance, logTail - 1e-4)))
            : null;
    }
}
