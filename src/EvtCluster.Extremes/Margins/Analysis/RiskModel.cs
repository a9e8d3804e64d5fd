using EvtCluster.Extremes.Robustness;
using EvtCluster.Extremes.Volatility;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>
/// A fitted model's figures in loss units. A GARCH model's tail is that of its residuals, which tomorrow's volatility
/// scales.
/// </summary>
internal sealed class RiskModel
{
    public RiskModel(LossSeries series, RiskOptions options, CancellationToken cancellation)
    {
        options.Check();
        CheckRange(series);
        Options = options;
        Volatility = options.Model == TailModel.GarchPot ? GarchFitter.Fit(series.Losses, options.Gjr) : null;
        Fitted = Volatility is null ? series : new LossSeries(Volatility.Residuals.ToArray(), series.Dates);
        Tail = FittedTail.Of(Fitted, options, cancellation);
    }

    public RiskOptions Options { get; }

    public GarchFit? Volatility { get; }

    /// <summary>The series that the tail was fitted to.</summary>
    public LossSeries Fitted { get; }

    public FittedTail Tail { get; }

    /// <summary>The loss that one unit of the fitted series stands for.</summary>
    public double Unit => Volatility?.NextVolatility ?? 1;

    private double Origin => Volatility?.NextMean ?? 0;

    /// <summary>Null for a figure that is not finite.</summary>
    public double? ToLoss(double? fitted) =>
        Origin + (Unit * fitted) is { } loss && double.IsFinite(loss) ? loss : null;

    public (double? ValueAtRisk, double? ExpectedShortfall) Nominal(Level level, List<Warning> warnings)
    {
        var (shape, blockLevel) = (Tail.Distribution.Shape, Tail.RenyiLevel(level).Value);
        if (shape >= 1)
        {
            warnings.Add(new Warning("infinite-shortfall", Invariant(
                $"The shape is {shape:G4}. At 1 and above a loss has no mean, so ES is infinite, in any ball too. ")
                + "VaR is still defined."));
        }

        if (Options.Model == TailModel.Gev && blockLevel * Tail.Values.Length < 1)
        {
            warnings.Add(new Warning("level-below-maxima", Invariant(
                $"The level {level} is {blockLevel:G3} per block, lower than the least of ")
                + Invariant($"{Tail.Values.Length} maxima can show. ")
                + "Shorten `block`, or use `model=pot`."));
        }

        return (ToLoss(Tail.Law.ValueAtRisk(level)), ToLoss(Tail.Law.ExpectedShortfall(level)));
    }

    public (double? ValueAtRisk, double? ExpectedShortfall) Worst(Ball ball, Level level, List<Warning> warnings)
    {
        if (ball.Delta == 0)
        {
            return Nominal(level, []);
        }

        var (law, lawLevel) = Reference(ball, level);
        var valueAtRisk = WorstValueAtRisk(ball, level);
        var shortfall = ToLoss(InFittedUnits(ball).ExpectedShortfall(law, lawLevel));
        var shape = Tail.Distribution.Shape;
        var withoutMean = ball is RenyiBall { Order: var order } && shape > 0 && shape * order >= order - 1;
        if (withoutMean && shape < 1)
        {
            warnings.Add(new Warning("infinite-robust-shortfall", Invariant(
                $"With shape {shape:G4}, a Rényi ball of order {((RenyiBall)ball).Order:G4} ")
                + "holds laws without a mean, "
                + Invariant($"so the worst-case ES is infinite. It is finite for orders above {1 / (1 - shape):G4}.")));
        }

        if (valueAtRisk is null || (shortfall is null && !withoutMean && shape < 1))
        {
            warnings.Add(new Warning("robust-overflow", Invariant(
                $"The worst case at level {level} with δ = {ball.Delta:G4} is above 1e308. ")
                + "Give a smaller `delta` or a higher `order`."));
        }

        if (law != Tail.Law && shortfall is not null)
        {
            warnings.Add(new Warning("robust-shortfall-per-block",
                "The Rényi ball surrounds the law of a block's maximum, and gives no exact "
                + "worst-case ES per observation. "
                + Invariant($"At level {level} it is at most {shortfall:G6}, the block maximum's. ")
                + "Use `model=pot` for the exact figure."));
            shortfall = null;
        }

        return (valueAtRisk, shortfall);
    }

    public double? WorstValueAtRisk(Ball ball, Level level)
    {
        var (law, lawLevel) = Reference(ball, level);
        return ToLoss(InFittedUnits(ball).ValueAtRisk(law, lawLevel));
    }

    public TailProbability Exceeding(double loss, Ball? ball)
    {
        var fitted = (loss - Origin) / Unit;
        return new TailProbability(loss, Tail.Law.Survival(fitted), ball is RenyiBall
            ? Tail.FromRenyiTail(ball.TailProbability(Tail.RenyiReference, fitted))
            : ball is null ? null : InFittedUnits(ball).TailProbability(Tail.Law, fitted));
    }

    // Squares of losses must neither overflow nor vanish.
    private static void CheckRange(LossSeries series)
    {
        if (series.Count == 0)
        {
            throw new InputException("There are no losses to fit. Check the column and `values`.");
        }

        var largest = 0.0;
        foreach (var loss in series.Losses)
        {
            largest = Math.Max(largest, Math.Abs(loss));
        }

        if (largest is > 1e100 or (> 0 and < 1e-100))
        {
            throw new InputException(
                Invariant($"The largest value has size {largest:G3}, outside 1e-100 to 1e100. ")
                + "Correct it, or change the unit.");
        }
    }

    private (LossLaw Law, Level Level) Reference(Ball ball, Level level) =>
        ball is RenyiBall ? (Tail.RenyiReference, Tail.RenyiLevel(level)) : (Tail.Law, level);

    private Ball InFittedUnits(Ball ball) =>
        ball is TransportBall ? new TransportBall(Math.Min(ball.Delta / Unit, double.MaxValue)) : ball;
}
