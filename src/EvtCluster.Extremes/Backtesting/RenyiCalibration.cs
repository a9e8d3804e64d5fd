using EvtCluster.Extremes.Robustness;
using static System.FormattableString;
using static EvtCluster.Extremes.Wording;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// Each loss is covered by the worst-case VaR from some radius on, which has a closed form. One walk forward therefore
/// gives the breaches at every radius, and the smallest radius that leaves few enough is an order statistic and needs
/// no search.
/// </summary>
internal static class RenyiCalibration
{
    /// <param name="failure">Why some window gave no forecast. The parts are not read then.</param>
    public static (RenyiAdvice Advice, IReadOnlyList<Warning> Warnings) Advise(
        LossSeries series,
        CalibrationOptions options,
        IEnumerable<BacktestPart> parts,
        string? failure,
        CancellationToken cancellation)
    {
        var (level, order) = (options.Backtest.Level, options.Order);
        if (failure is not null)
        {
            return (new RenyiAdvice { Level = level, Order = order, Reason = $"The data cannot tell. {failure}" }, []);
        }

        var record = new WalkPlan(series, options.Backtest).InOrder(parts);
        var advice = Choose(record, Level.Of(level), order, options.Confidence, series.Period);
        List<Warning> warnings = [.. Backtest.FitWarnings(record)];
        if (advice.Delta is not { } radius)
        {
            return (advice, warnings);
        }

        if (BreachStatistics.Independence(
            [.. Needed(record).Select(delta => delta > radius)]).PValue is < 0.05 and var chance)
        {
            warnings.Add(new(
                "clustered-breaches", Invariant($"The breaches at the recommended δ come together (p = {chance:G2}), ")
                    + "so the confidence, which takes them as independent, is overstated."));
        }

        return (advice with { Capital = Cost(series, options, radius, warnings, cancellation) }, warnings);
    }

    /// <summary>The radius that a walk with a Rényi ball asks for, without its cost.</summary>
    public static RenyiAdvice Choose(
        IReadOnlyList<BacktestPart> record, Level level, double order, double confidence, RowPeriod period)
    {
        var needed = Needed(record);
        var (days, breaches) = (needed.Length, needed.Count(delta => delta > 0));
        var allowed = BreachStatistics.MostBreachesThatProveCover(days, level, confidence);
        var goal = $"showing {Percent(level.Value)} cover with {Percent(confidence)} confidence";
        var advice = new RenyiAdvice
        {
            Level = level.Value,
            Order = order,
            Reason = "",
            Forecasts = days,
            NominalBreaches = breaches,
        };
        if (allowed < 0)
        {
            var fewest = BreachStatistics.FewestForecastsThatProveCover(level, confidence);
            var reason = Invariant(
                $"The data cannot tell: {goal} takes {fewest:N0} forecasts, and there are {days:N0}.");
            return advice with { Reason = reason };
        }

        var firstCovered = needed.OrderDescending().ElementAt(allowed);
        double? radius = firstCovered switch
        {
            0 => 0,
            double.PositiveInfinity => null,
            _ => RoundUp(firstCovered),
        };
        var conclusion = radius switch
        {
            null =>
                $", but {needed.Count(double.IsInfinity)} losses lay beyond the end of its law, "
                    + "where no Rényi ball reaches.",
            0 => ", so it needs no ball.",
            { } delta => $"; δ = {Amount(delta)} is the smallest radius that leaves so few.",
        };
        return advice with
        {
            Delta = radius,
            AllowedBreaches = allowed,
            Breaches = radius is null ? null : needed.Count(delta => delta > radius),
            Reason = Invariant($"The model's VaR was breached on {breaches:N0} of {Count(days, period.Noun())}, ")
                + Invariant($"and {goal} allows {allowed:N0}{conclusion}"),
        };
    }

    private static double[] Needed(IEnumerable<BacktestPart> record) =>
        [.. record.SelectMany(part => part.CoveringDeltas!).Select(delta => delta ?? double.PositiveInfinity)];

    private static CapitalCost? Cost(
        LossSeries series,
        CalibrationOptions options,
        double delta,
        List<Warning> warnings,
        CancellationToken cancellation)
    {
        try
        {
            var model = new WindowModel(series, options.Backtest, cancellation);
            var (nominal, worst) = (model.Nominal(), model.Worst(new RenyiBall(options.Order, delta)));
            warnings.AddRange(
                model.Warnings.Select(warning => warning with { Message = $"On the whole series: {warning.Message}" }));
            return new CapitalCost(
                nominal.ValueAtRisk, worst.ValueAtRisk, nominal.ExpectedShortfall, worst.ExpectedShortfall);
        }
        catch (InputException fault)
        {
            warnings.Add(
                new(
                    "no-capital-cost",
                    $"The whole series cannot be fitted, so the ball's cost is unknown. {fault.Message}"));
            return null;
        }
    }
}
