using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using static System.FormattableString;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports;

/// <summary>A table of text that the terminal and a page can both lay out.</summary>
public sealed record TextTable(string Title, string[] Header, string[][] Rows);

/// <summary>A risk result in words and tables, the same in the terminal and in a page.</summary>
public static class RiskSummary
{
    public static string Name(BallUsed ball) => ball.Order is { } order
        ? Invariant($"Rényi ball of order {order:G4}, δ = {ball.Delta:G4}")
        : $"transport ball, δ = {Plain(ball.Delta)} in loss units";

    public static IEnumerable<(string Name, string Value)> Facts(RiskResult result)
    {
        var fit = result.Fit;
        if (result.Volatility is { Parameters: var garch } volatility)
        {
            yield return ("Volatility", $"{(volatility.Asymmetric ? "GJR-" : "")}GARCH(1,1): ω {Amount(garch.Omega)}, "
                + $"α {Amount(garch.Alpha)}, β "
                + $"{Amount(garch.Beta)}{(volatility.Asymmetric ? $", γ {Amount(garch.Gamma)}" : "")}");
            yield return (
                "Next loss", $"mean {Amount(volatility.NextMean)}, volatility {Amount(volatility.NextVolatility)} "
                    + $"(long run {Amount(garch.LongRunVolatility)}); the intervals below take these as known");
        }

        var method = fit.Method switch
        {
            FitMethod.Mle => "maximum likelihood",
            FitMethod.Pwm => "weighted moments",
            _ => "L-moments",
        };
        yield return ("Model", $"{(fit.Model == TailModel.Gev ? "GEV law" : "generalised Pareto tail")}, by {method}");
        yield return ("Fitted to", Fitted(result));
        if (fit.GoodnessOfFit is { } test)
        {
            yield return ("Test of fit", Invariant($"Anderson-Darling {test.Statistic:0.00}, p = {test.PValue:G2}"));
        }

        if (fit.ExtremalIndex is { } index)
        {
            yield return ("Extremal index", Invariant($"{index:0.00} (a mean cluster has {1 / index:0.0} exceedances)")
                + (index < 0.7 && fit.Clusters is null ? "; the intervals assume 1, and may be too narrow" : ""));
        }

        if (result.Ball is { } ball)
        {
            yield return ("Worst case", Name(ball)
                + (ball.TailIndex is { } shape ? $"; its tail has shape {Amount(shape)}" : ""));
        }

        if (result.Ball?.Estimate is { } estimate)
        {
            yield return ("δ from data", $"{Amount(estimate.Value)}, standard error {Amount(estimate.StandardError)}, "
                + $"95% upper bound {Amount(estimate.Upper)} ({estimate.Neighbours} nearest neighbours)");
        }

        if (result.Ball?.Validation is { } check)
        {
            yield return ("Order by cv", Invariant($"covers the {check.Level:G4} quantile, {Amount(check.Quantile)}, ")
                + $"in {check.Covering} of {check.Batches} batches of {check.BatchSize}");
        }
    }

    public static IEnumerable<TextTable> Tables(RiskResult result)
    {
        var options = result.Options;
        if (result.Fit.ThresholdCandidates is { } candidates)
        {
            yield return Of(
                "Thresholds tested (the lowest that is not rejected is used)",
                candidates,
                new("Threshold", row => Amount(row.Threshold)),
                new("Above", row => Invariant($"{row.Exceedances:N0}")),
                new("Shape", row => Invariant($"{row.Shape:0.000}")),
                new("p", row => Invariant($"{row.PValue:0.000}")),
                new("ForwardStop", row => Invariant($"{row.ForwardStop:0.000}")),
                new("Verdict", row => row.Rejected ? "rejected" : "passes"));
        }

        yield return Parameters(result);
        yield return Risk(result);
        if (result.Probabilities is { } probabilities)
        {
            yield return Of(
                $"Probability that {Subject(options)} exceeds",
                probabilities,
                new("Loss", row => Plain(row.Loss)),
                new("Probability", row => Amount(row.Probability)),
                new("Worst case", row => row.RobustProbability is { } worst ? Amount(worst) : null));
        }

        if (result.Horizon is { } horizon)
        {
            yield return Of(
                Invariant($"Loss over the next {horizon.Observations} observations ")
                    + Invariant($"({horizon.Paths:N0} paths, no ball; ± the simulation's standard error)"),
                horizon.Rows,
                new("Level", row => Percent(row.Level)),
                new("VaR", row =>
                    row.ValueAtRisk is null ? "–" : $"{Amount(row.ValueAtRisk)} ± {Amount(row.ValueAtRiskError)}"),
                new("ES", row =>
                    row.ExpectedShortfall is null
                        ? "–"
                        : $"{Amount(row.ExpectedShortfall)} ± {Amount(row.ExpectedShortfallError)}"));
        }

        if (result.Semideviation is { } sample)
        {
            yield return Of(
                $"Upper semideviation from the tail (of all the data: "
                + $"{Amount(sample.Upper)}, about a mean of {Amount(sample.Mean)})",
                result.Rows,
                new("Level", row => LevelOf(row)),
                new("Fitted", row => Amount(row.Semideviation, "–")),
                new("Empirical", row => Amount(row.EmpiricalSemideviation)),
                new(
                    $"Mean + {Plain(options.SemideviationWeight)} × fitted",
                    row => Amount(row.MeanSemideviation, "–")));
        }
    }

    private static string Fitted(RiskResult result)
    {
        var fit = result.Fit;
        if (fit.Threshold is { } threshold)
        {
            var values = result.Volatility is null ? "losses" : "residuals";
            return Invariant($"{fit.Exceedances:N0} of {result.Observations:N0} {values} above {Amount(threshold)}")
                + (fit.Clusters is { } clusters ? Invariant($", as the peaks of {clusters:N0} clusters") : "");
        }

        return Invariant($"the maxima of {fit.Blocks:N0} blocks ({BlockName(result.Options.Block!)}) in ")
            + Invariant($"{result.Observations:N0} losses")
            + (fit.ShortBlocks + fit.EmptyBlocks > 0
                ? $"; {fit.ShortBlocks} short and {fit.EmptyBlocks} empty dropped"
                : "");
    }

    private static TextTable Parameters(RiskResult result)
    {
        var fit = result.Fit;
        Estimate[] parameters =
        [
            new("Location", fit.Location, fit.StandardErrors?.Location, fit.LocationInterval),
            new("Scale", fit.Scale, fit.StandardErrors?.Scale, fit.ScaleInterval),
            new("Shape", fit.Shape, fit.StandardErrors?.Shape, fit.ShapeInterval),
        ];
        return Of(
            $"Parameters. {fit.ShapeConvention}",
            [.. parameters.Where(parameter => parameter.Value is not null)],
            new("Parameter", row => row.Name),
            new("Estimate", row => Amount(row.Value)),
            new("Standard error", row => row.Error is null ? null : Amount(row.Error)),
            new(
                $"{Percent(result.Options.Confidence)} interval ({OptionText.Name(fit.IntervalMethod)})",
                row => Range(row.Interval)));
    }

    public static TextTable Risk(RiskResult result)
    {
        var options = result.Options;
        var interval = $"{Percent(options.Confidence)} interval";
        var period = options is { Block: { } block } and not { Model: TailModel.Gev, PerObservation: true }
            ? BlockName(block)
            : "1 row";
        var withheld = result.Warnings.Any(warning => warning.Code == "robust-shortfall-per-block");
        return Of(
            $"Risk of {Subject(options)}, in loss units",
            result.Rows,
            new("Level", row => LevelOf(row)),
            new($"Return period ({period})", row => row.ReturnPeriod is { } given ? Plain(given) : null),
            new("VaR", row => Amount(row.ValueAtRisk)),
            new(interval, row => Range(row.ValueAtRiskInterval)),
            new("ES", row => Amount(row.ExpectedShortfall)),
            new(interval, row => Range(row.ExpectedShortfallInterval)),
            new("Worst VaR", row => result.Ball is null ? null : Amount(row.RobustValueAtRisk)),
            new("Worst ES", row =>
                result.Ball is null ? null : Amount(row.RobustExpectedShortfall, withheld ? "–" : "∞")),
            new("Interval by", row =>
                row.IntervalMethod == result.Fit.IntervalMethod ? null : OptionText.Name(row.IntervalMethod)));
    }

    private static string Subject(RiskOptions options) => options.LossModel.Subject("observation");

    private static string BlockName(BlockSize block) =>
        block.RowCount switch { null => $"a {block}", 1 => "1 row", _ => $"{block} rows" };

    // A return period's level has no short decimal form, so it is shown to three digits of its tail.
    private static string LevelOf(RiskRow row) =>
        Percent(row.ReturnPeriod is null
            ? row.Level
            : Math.Round(row.Level, (int)Math.Min(15, 3 - Math.Log10(1 - row.Level))));

    private static string? Range(double?[]? interval) =>
        interval is null ? null : $"{Amount(interval[0], "-∞")} to {Amount(interval[1])}";

    // A column with nothing in any row is left out.
    private static TextTable Of<T>(string title, IReadOnlyList<T> rows, params Column<T>[] columns)
    {
        var used = columns.Where(column => rows.Any(row => column.Cell(row) is not null)).ToArray();
        return new TextTable(
            title,
            [.. used.Select(column => column.Name)],
            [.. rows.Select(row => used.Select(column => column.Cell(row) ?? "").ToArray())]);
    }

    // Classes, where tuples would each need their generic code compiled at every start.
    private sealed record Column<T>(string Name, Func<T, string?> Cell);

    private sealed record Estimate(string Name, double? Value, double? Error, double?[]? Interval);
}
