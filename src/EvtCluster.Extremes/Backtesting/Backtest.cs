using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Diagnostics;
using static System.FormattableString;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// Walks a model forward: each day's VaR and ES come from earlier losses alone, and are scored against the loss that
/// followed. The work splits into parts that are pure functions of their arguments, so the result does not depend on
/// where they ran.
/// </summary>
public static class Backtest
{
    /// <summary>Runs every part here, and scores them.</summary>
    /// <exception cref="InputException">
    /// An option cannot be used, the series is no longer than the window, or a window cannot be fitted.
    /// </exception>
    public static BacktestResult Run(
        LossSeries series, BacktestOptions options, CancellationToken cancellation = default) =>
        Assess(series, options, Parts(series, options, cancellation), cancellation);

    /// <summary>The number of parts, at most 64.</summary>
    /// <exception cref="InputException">
    /// An option cannot be used, or the series is no longer than the window.
    /// </exception>
    public static int PartCount(LossSeries series, BacktestOptions options) => new WalkPlan(series, options).Parts;

    /// <summary>Makes the forecasts of the part with this index, from 0.</summary>
    /// <exception cref="InputException">A window cannot be fitted, or its VaR is too large to hold.</exception>
    public static BacktestPart Part(
        LossSeries series, BacktestOptions options, int index, CancellationToken cancellation = default)
    {
        var plan = new WalkPlan(series, options);
        WindowForecasts[] windows =
            [.. plan.WindowsOf(index)
                .Select(window => WindowForecasts.Of(series, options, window.Start, window.Count, cancellation))];
        return new BacktestPart
        {
            Index = index,
            Nominal = ForecastPath.Join([.. windows.Select(window => window.Nominal)]),
            Robust = windows[0].Robust is null
                ? null
                : ForecastPath.Join([.. windows.Select(window => window.Robust!)]),
            CoveringDeltas = windows[0].CoveringDeltas is null
                ? null
                : [.. windows.SelectMany(window => window.CoveringDeltas!)],
            Fits = [.. windows.Select(window => window.Fit)],
            Warnings = [.. windows.SelectMany(window => window.Warnings).DistinctBy(warning => warning.Code)],
        };
    }

    /// <summary>Scores all the parts, which may come in any order.</summary>
    /// <exception cref="ArgumentException">A part is missing or repeated.</exception>
    public static BacktestResult Assess(
        LossSeries series,
        BacktestOptions options,
        IReadOnlyList<BacktestPart> parts,
        CancellationToken cancellation = default)
    {
        var (plan, level) = (new WalkPlan(series, options), Level.Of(options.Level));
        var ordered = plan.InOrder(parts);
        WindowFit[] fits = [.. ordered.SelectMany(part => part.Fits)];
        var losses = series.Losses[plan.Window..].ToArray();
        var nominal = ForecastPath.Join([.. ordered.Select(part => part.Nominal)]);
        var robust = ordered[0].Robust is null ? null : ForecastPath.Join([.. ordered.Select(part => part.Robust!)]);
        double[] shapes = [.. losses.Select((_, day) => fits[day / plan.Refit].Shape ?? 0)];
        BacktestScore Score(ForecastPath path) =>
            BacktestScore.Of(losses, path, shapes, level, options.Risk.Seed, cancellation);

        var score = Score(robust ?? nominal);
        var days = new BacktestDays(series.Dates?.Skip(plan.Window).ToArray(), losses, nominal, robust);
        return new BacktestResult(score, options with { Window = plan.Window }, days)
        {
            Nominal = robust is null ? null : Score(nominal),
            Fits = fits,
            Period = series.Period,
            Unit = series.Unit,
            Warnings =
                [.. WarningsOf(series, options), .. ScoreWarnings(score, robust ?? nominal), .. FitWarnings(ordered)],
        };
    }

    internal static BacktestPart[] Parts(LossSeries series, BacktestOptions options, CancellationToken cancellation) =>
        [.. Enumerable.Range(0, PartCount(series, options))
            .Select(index => Part(series, options, index, cancellation))];

    internal static IEnumerable<Warning> FitWarnings(IReadOnlyList<BacktestPart> parts) =>
        FitWarnings([.. parts.SelectMany(part => part.Fits)], parts.SelectMany(part => part.Warnings));

    /// <summary>One warning for each kind of trouble, however many windows had it.</summary>
    internal static IEnumerable<Warning> FitWarnings(IReadOnlyList<WindowFit> fits, IEnumerable<Warning> warnings) =>
        from first in warnings.DistinctBy(warning => warning.Code)
        let count = fits.Count(fit => fit.WarningCodes.Contains(first.Code))
        select first with { Message = $"In {count} of {fits.Count} windows, first {first.Message}" };

    /// <summary>What the tests could not judge.</summary>
    internal static IEnumerable<Warning> ScoreWarnings(BacktestScore score, ForecastPath path)
    {
        if (score.ExpectedBreaches < 5)
        {
            yield return new("short-backtest", Invariant($"Only {score.ExpectedBreaches:G3} breaches are due. ")
                + "Under 5, the χ² p-values are rough and a wrong model can easily pass. "
                + "Give more data, or a lower `level`.");
        }

        if (score.Breaches == 0)
        {
            yield return new(
                "no-breach", "There was no breach, so the tests of clustering and of the ES have nothing to judge.");
        }

        if (path.ExpectedShortfall.Count(figure => figure is null) is > 0 and var infinite)
        {
            yield return new(
                "shortfall-untested", $"The ES is not tested: {infinite} of its forecasts had no finite value.");
        }
        else if (score.AcerbiSzekely is null)
        {
            yield return new(
                "shortfall-not-positive",
                "An ES forecast was 0 or a gain, and the ES test divides by it. Check `values`.");
        }
    }

    private static IEnumerable<Warning> WarningsOf(LossSeries series, BacktestOptions options)
    {
        if (SerialDependence.Overlap(series.Losses) is { } overlap)
        {
            yield return overlap;
        }

        if (ModelOption.All.Except(options.LossModel.Options).Any(option => option.IsGiven(options.Risk)))
        {
            yield return new(
                "unused-option",
                "The historical model fits no tail, and ignores the threshold, `decluster` and `method`.");
        }

        if (options.Window > options.LossModel.Memory)
        {
            yield return new("unused-option", Invariant(
                $"`model={options.ModelName}` is fitted to the latest ")
                + Invariant($"{options.LossModel.Memory:N0} losses of a window."));
        }
    }
}
