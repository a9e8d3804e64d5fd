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
        var model = options.LossModel;
        (Series, Options) = (series, options);
        var window = series.Latest(model.Memory);
        Volatility = model.FitVolatility(window.Losses);
        Fitted = Volatility is null ? window : new LossSeries(Volatility.Residuals.ToArray(), window.Dates);
        Fit = model.FitLaw(Fitted, options, cancellation);
    }

    /// <summary>All the losses given.</summary>
    public LossSeries Series { get; }

    public RiskOptions Options { get; }

    public GarchFit? Volatility { get; }

    /// <summary>The series that the law was fitted to.</summary>
    public LossSeries Fitted { get; }

    public FittedLaw Fit { get; }

    /// <summary>The fit of a model that is known to have a fitted tail.</summary>
    public FittedTail Tail => (FittedTail)Fit;

    /// <summary>Those of the volatility and of the law.</summary>
    public IEnumerable<Warning> Warnings => [.. Volatility?.Warnings ?? [], .. Fit.Warnings];

    /// <summary>The loss that one unit of the fitted series stands for.</summary>
    public double Unit => Volatility?.NextVolatility ?? 1;

    private double Origin => Volatility?.NextMean ?? 0;

    /// <summary>Null for a figure that is not finite.</summary>
    public double? ToLoss(double? fitted) => Finite.OrNull(Origin + (Unit * fitted));

    public Interval? ToLoss(Interval? fitted) =>
        fitted is null ? null : new Interval(ToLoss(fitted.Low), ToLoss(fitted.High));

    public (double? ValueAtRisk, double? ExpectedShortfall) Nominal(Level level, List<Warning> warnings)
    {
        if (Fit.Shape is >= 1 and var shape)
        {
            warnings.Add(new Warning(
                "infinite-shortfall",
                Invariant($"The shape is {shape:G4}. At 1 and above a loss has no mean, so ES is infinite, ")
                    + "in any ball too. VaR is still defined."));
        }

        if (Fit.WarningAt(level) is { } warning)
        {
            warnings.Add(warning);
        }

        return (ToLoss(Fit.Law.ValueAtRisk(level)), ToLoss(Fit.Law.ExpectedShortfall(level)));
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
        var shape = Fit.Shape ?? 0;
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

        if (law != Fit.Law && shortfall is not null)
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
        return new TailProbability(loss, Fit.Law.Survival(fitted), ball switch
        {
            null => null,
            RenyiBall => Fit.FromRenyiTail(ball.TailProbability(Fit.RenyiReference, fitted)),
            _ => InFittedUnits(ball).TailProbability(Fit.Law, fitted),
        });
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
        ball is RenyiBall ? (Fit.RenyiReference, Fit.RenyiLevel(level)) : (Fit.Law, level);

    private Ball InFittedUnits(Ball ball) =>
        ball is TransportBall ? new TransportBall(Math.Min(ball.Delta / Unit, double.MaxValue)) : ball;
}
