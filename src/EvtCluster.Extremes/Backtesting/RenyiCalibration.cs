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
    public static (RenyiAdvice Advice, IReadOnlyList<Warning> Warnings) Advise(
        LossSeries series,
        CalibrationOptions options,
        IReadOnlyList<CalibrationPart> parts,
        CancellationToken cancellation)
    {
        var advice = new RenyiAdvice { Level = options.Backtest.Level, Order = options.Order, Reason = "" };
        if (parts.Select(part => part.Obstacle).FirstOrDefault(obstacle => obstacle is not null) is { } obstacle)
        {
            return (advice with { Reason = $"The data cannot tell. {obstacle}" }, []);
        }

        var record = new WalkPlan(series, options.Backtest).InOrder(parts.Select(part => part.Forecasts!));
        double[] needed =
            [.. record.SelectMany(part => part.CoveringDeltas!).Select(delta => delta ?? double.PositiveInfinity)];
        advice = Choose(advice, needed, options.Confidence);
        List<Warning> warnings = [.. Backtest.FitWarnings(record)];
        if (advice.Delta is not { } radius)
        {
            return (advice, warnings);
        }

        if (BreachStatistics.Independence([.. needed.Select(delta => delta > radius)]).PValue is < 0.05 and var chance)
        {
            warnings.Add(new(
                "clustered-breaches", Invariant($"The breaches at the recommended δ come together (p = {chance:G2}), ")
                    + "so the confidence, which takes them as independent, is overstated."));
        }

        return (advice with { Capital = Cost(series, options, radius, warnings, cancellation) }, warnings);
    }

    private static RenyiAdvice Choose(RenyiAdvice advice, double[] needed, double confidence)
    {
        var (level, days, breaches) = (Level.Of(advice.Level), needed.Length, needed.Count(delta => delta > 0));
        var allowed = BreachStatistics.MostBreachesThatProveCover(days, level, confidence);
        var goal = $"showing {Percent(level.Value)} cover with {Percent(confidence)} confidence";
        advice = advice with { Forecasts = days, NominalBreaches = breaches };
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
            Reason = Invariant(
                $"The model's VaR was breached on {breaches:N0} of {days:N0} days, and {goal} allows {allowed:N0}")
                + conclusion,
        };
    }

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
