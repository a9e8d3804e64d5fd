using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Margins.Diagnostics;
using EvtCluster.Extremes.Robustness;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins;

/// <summary>
/// The tail risk of one series: its fit, VaR and ES with their intervals, and their worst cases over nearby models.
/// </summary>
public static class RiskAnalysis
{
    private const double PoorFit = 0.01;

    /// <summary>Everything that <c>evt risk</c> prints. The same series and options give the same result.</summary>
    /// <exception cref="InputException">
    /// The options contradict each other, or the series cannot be fitted with them.
    /// </exception>
    public static RiskResult Run(LossSeries series, RiskOptions options, CancellationToken cancellation = default) =>
        Run(new RiskModel(series, options, cancellation), cancellation);

    /// <summary>
    /// The worst cases of one fit over a grid of Rényi balls, ordered by level, then order, then radius. The options'
    /// own levels and ball are not used.
    /// </summary>
    /// <exception cref="InputException">
    /// A level, order or radius is out of range, or the series cannot be fitted.
    /// </exception>
    public static RenyiCell[] Sweep(
        LossSeries series,
        RiskOptions options,
        double[] levels,
        double[] orders,
        double[] deltas,
        CancellationToken cancellation = default)
    {
        var model = new RiskModel(series, options, cancellation);
        List<RenyiCell> cells = [];
        foreach (var level in levels.Select(Level.Of))
        {
            List<Warning> nominalWarnings = [];
            var nominal = model.Nominal(level, nominalWarnings);
            foreach (var ball in orders.SelectMany(order => deltas.Select(delta => new RenyiBall(order, delta))))
            {
                cancellation.ThrowIfCancellationRequested();
                List<Warning> warnings = [.. nominalWarnings];
                var worst = model.Worst(ball, level, warnings);
                cells.Add(new RenyiCell
                {
                    Level = level.Value,
                    Order = ball.Order,
                    Delta = ball.Delta,
                    Nominal = nominal.ExpectedShortfall,
                    Value = worst.ExpectedShortfall,
                    NominalValueAtRisk = nominal.ValueAtRisk,
                    ValueAtRisk = worst.ValueAtRisk,
                    Warnings = warnings,
                });
            }
        }

        return [.. cells];
    }

    internal static RiskResult Run(RiskModel model, CancellationToken cancellation)
    {
        var (options, tail) = (model.Options, model.Fit);
        var span = RecordSpans.Of(model.Series, options);
        var rowsPerBlock = span?.RowsPerBlock ?? options.Block?.RowCount ?? 1;
        Level[] levels = options.ReturnPeriods is { } periods
            ? [.. periods.Select(period => tail.LevelOf(period, rowsPerBlock, span))]
            : [.. (options.Levels ?? [0.99, 0.999]).Select(Level.Of)];
        List<Warning> warnings = [.. WarningsOfData(model), .. model.Warnings];
        var uncertainty = tail.UncertaintyAt(levels, options, warnings, cancellation);
        var fit = uncertainty.Complete(tail.Describe() with
        {
            Model = options.Model,
            Window = model.Fitted.Count,
            GoodnessOfFit = TestFit(model, warnings, cancellation),
        });
        var used = BallChoice.Resolve(model, levels.MinBy(level => level.Tail), uncertainty, warnings, cancellation);
        var ball = used?.ToBall();
        var semideviations = tail is FittedPeaks peaks ? new Semideviations(model.Fitted.Losses, peaks) : null;
        double? WithMean(double? semideviation) =>
            model.ToLoss(semideviations?.Mean + (options.SemideviationWeight * semideviation));

        RiskRow Row(Level level, int index)
        {
            cancellation.ThrowIfCancellationRequested();
            var nominal = model.Nominal(level, warnings);
            var worst = ball is null ? default : model.Worst(ball, level, warnings);
            var semideviation = semideviations?.Extremal(level, warnings);
            return new RiskRow
            {
                Level = level.Value,
                ReturnPeriod = options.ReturnPeriods?[index],
                ValueAtRisk = nominal.ValueAtRisk,
                ExpectedShortfall = nominal.ExpectedShortfall,
                Semideviation = model.Unit * semideviation,
                EmpiricalSemideviation = model.Unit * semideviations?.Empirical(level),
                MeanSemideviation = WithMean(semideviation),
                RobustValueAtRisk = worst.ValueAtRisk,
                RobustExpectedShortfall = worst.ExpectedShortfall,
                ValueAtRiskBounds = model.ToLoss(uncertainty.IntervalOf(Measure.ValueAtRisk, level)),
                ExpectedShortfallBounds = model.ToLoss(uncertainty.IntervalOf(Measure.ExpectedShortfall, level)),
                IntervalMethod = uncertainty.MethodAt(level),
            };
        }

        return new RiskResult
        {
            Observations = model.Series.Count,
            Period = model.Series.Period,
            Unit = model.Series.Unit,
            Span = span,
            Fit = fit,
            Rows = [.. levels.Select(Row)],
            Probabilities = options.Exceed?.Select(loss => model.Exceeding(loss, ball)).ToArray(),
            Ball = used,
            Semideviation = semideviations is null ? null : new SampleSemideviation(
                model.ToLoss(semideviations.Mean)!.Value,
                model.Unit * semideviations.Upper,
                WithMean(semideviations.Upper)!.Value,
                model.Unit * semideviations.FromThreshold),
            Volatility = model.Volatility,
            Horizon = options.Horizon is { } horizon
                ? HorizonSimulation.Run(model, horizon, levels, warnings, cancellation)
                : null,
            Options = options,
            Warnings = [.. warnings.Distinct()],
        };
    }

    private static IEnumerable<Warning> WarningsOfData(RiskModel model) => new[]
    {
        model.Options.LossModel.IsConditional ? FlatEnding.Of(model.Series) : null,
        SerialDependence.Overlap(model.Series.Losses),
    }.OfType<Warning>();

    private static GoodnessOfFit? TestFit(RiskModel model, List<Warning> warnings, CancellationToken cancellation)
    {
        if (model.Fit is not FittedTail tail || tail.Values.Length < AndersonDarling.FewestValues)
        {
            return null;
        }

        var random = new SeededRandom(model.Options.Seed, Streams.GoodnessOfFit);
        var test = AndersonDarling.Test(
            tail.UntiedValues(random), tail.Distribution, tail.TryRefit, random, cancellation);
        if (test.PValue <= PoorFit)
        {
            warnings.Add(new Warning("poor-fit", Invariant(
                $"The fitted law does not describe the {tail.Values.Length} values well ")
                + Invariant($"(Anderson-Darling p = {test.PValue:G2}). ")
                + $"{tail.RemedyForPoorFit}, and look at the diagnostic charts."));
        }

        return test;
    }
}
