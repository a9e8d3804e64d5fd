namespace EvtCluster.Extremes.Backtesting.Joint;

/// <summary>
/// Walks a joint model forward: each block's VaR and ES of the stress loss come from earlier rows alone, and are scored
/// against the stress loss that followed. The work splits into parts that are pure functions of their arguments, so the
/// result does not depend on where they ran.
/// </summary>
public static class JointBacktest
{
    /// <summary>Runs every part here, and scores them.</summary>
    /// <exception cref="InputException">
    /// An option cannot be used, no block is left after the window, or a window cannot be fitted.
    /// </exception>
    public static JointBacktestResult Run(
        PositionLosses losses, JointBacktestOptions options, CancellationToken cancellation = default)
    {
        var plan = new JointWalkPlan(losses, options);
        var parts = Enumerable.Range(0, plan.Parts).Select(index => Part(plan, index, cancellation));
        return Assess(losses, options, [.. parts], cancellation);
    }

    /// <summary>The number of parts: one a window, up to 64.</summary>
    /// <exception cref="InputException">An option cannot be used, or no block is left after the window.</exception>
    public static int PartCount(PositionLosses losses, JointBacktestOptions options) =>
        new JointWalkPlan(losses, options).Parts;

    /// <summary>Makes the forecasts of the part with this index, from 0.</summary>
    /// <exception cref="InputException">A window cannot be fitted.</exception>
    public static JointBacktestPart Part(
        PositionLosses losses, JointBacktestOptions options, int index, CancellationToken cancellation = default) =>
        Part(new JointWalkPlan(losses, options), index, cancellation);

    /// <summary>Scores all the parts, which may come in any order.</summary>
    /// <exception cref="ArgumentException">A part is missing or repeated.</exception>
    public static JointBacktestResult Assess(
        PositionLosses losses,
        JointBacktestOptions options,
        IReadOnlyList<JointBacktestPart> parts,
        CancellationToken cancellation = default)
    {
        var plan = new JointWalkPlan(losses, options);
        var (record, stress) = (plan.Whole(parts), plan.Losses());
        double[] shapes = [.. stress.Select((_, block) => record.Fits[block / plan.Refit].Shape ?? 0)];
        BacktestScore Score(ForecastPath path) =>
            BacktestScore.Of(stress, path, shapes, Level.Of(options.Level), options.Fit.Seed, cancellation);

        var scored = record.Robust ?? record.Nominal;
        var score = Score(scored);
        var dates = losses.Total.Dates is { } all
            ? stress.Select((_, block) => all[plan.Maxima.StartOf(plan.Window + block)]).ToArray()
            : null;
        var days = new BacktestDays(dates, stress, record.Nominal, record.Robust);
        return new JointBacktestResult(score, plan.Options, days)
        {
            Nominal = record.Robust is null ? null : Score(record.Nominal),
            Unit = losses.Unit,
            Fits = record.Fits,
            Scales = record.Scales,
            Warnings =
            [
                .. Backtest.ScoreWarnings(score, scored),
                .. EstimatorWarnings(options),
                .. plan.Maxima.Warnings(),
                .. Backtest.FitWarnings(record.Fits, record.Warnings),
            ],
        };
    }

    internal static JointBacktestPart Part(JointWalkPlan plan, int index, CancellationToken cancellation) =>
        JointBacktestPart.Join(
            index, [.. plan.StartsOf(index).Select(start => JointWindow.Forecasts(plan, start, cancellation))]);

    private static IEnumerable<Warning> EstimatorWarnings(JointBacktestOptions options) => options.Fit.NeedsNetworks
        ? [new Warning(
            "other-estimator", "The windows are fitted by the one-layer dMNN, not by the network asked for.")]
        : [];
}
