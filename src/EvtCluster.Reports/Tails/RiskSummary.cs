using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using static System.FormattableString;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports;

/// <summary>A table of text that the terminal and a page can both lay out.</summary>
public sealed record TextTable(string Title, string[] Header, string[][] Rows)
{
    /// <summary>A sentence below the table on how to read it.</summary>
    public string? Note { get; init; }
}

/// <summary>A risk result in words and tables, the same in the terminal and in a page.</summary>
public static class RiskSummary
{
    /// <summary>What amounts are said to be in where their unit is not known.</summary>
    internal const string NoUnit = "loss units";

    public static string Name(BallUsed ball, string? unit = null) => ball.Order is { } order
        ? Invariant($"Rényi ball of order {order:G4}, δ = {ball.Delta:G4}")
        : $"transport ball, δ = {Plain(ball.Delta)} in {unit ?? NoUnit}";

    public static IEnumerable<(string Name, string Value)> Facts(RiskResult result)
    {
        foreach (var fact in FitFacts.Of(result.Options.LossModel, result.Fit, result.Volatility, result.Observations))
        {
            yield return fact;
        }

        if (result.Span is { } span)
        {
            yield return ("Record's span", Span(span, result.Options.Block!));
        }

        if (result.Ball is { } ball)
        {
            yield return ("Worst case", Name(ball, result.Unit)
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

        if (result.Fit is { Peaks: not null } or { Maxima: not null })
        {
            yield return Parameters(result);
        }

        yield return Risk(result);
        if (result.Probabilities is { } probabilities)
        {
            yield return Of(
                $"Probability that {Subject(result)} exceeds",
                probabilities,
                new("Loss", row => Plain(row.Loss)),
                new("Probability", row => Amount(row.Probability)),
                new("Worst case", row => row.RobustProbability is { } worst ? Amount(worst) : null));
        }

        if (result.Horizon is { } horizon)
        {
            var table = HorizonTable.Of(horizon, result.Period, result.Unit);
            yield return table.ToText() with { Note = table.Note };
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

    private static string Span(RecordSpan span, BlockSize block)
    {
        var dates = span.From is null ? "" : $"{span.From:O} to {span.To:O}: ";
        var rows = span.Events ? "events in each, those without one included" : "rows in each, holes left out";
        return Invariant($"{dates}{span.Blocks:#,0.##} {block}s, with a mean of {span.RowsPerBlock:G4} {rows}");
    }

    private static TextTable Parameters(RiskResult result)
    {
        var fit = result.Fit;
        Estimate[] parameters =
        [
            new("Location", fit.Location, fit.StandardErrors?.Location, fit.LocationBounds),
            new("Scale", fit.Scale, fit.StandardErrors?.Scale, fit.ScaleBounds),
            new("Shape", fit.Shape, fit.StandardErrors?.Shape, fit.ShapeBounds),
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
        var period = options is { Block: { } block, LossModel: not GevModel { PerObservation: true } }
            ? FitFacts.BlockName(block)
            : "1 row";
        string? Worst(double? figure, string missing) => result.Ball is null ? null : Amount(figure, missing);
        var withheld = result.Warnings.Any(warning => warning.Code == "robust-shortfall-per-block");
        return Of(
            $"Risk of {Subject(result)}, in {result.Unit ?? NoUnit}",
            result.Rows,
            new("Level", row => LevelOf(row)),
            new($"Return period ({period})", row => row.ReturnPeriod is { } given ? Plain(given) : null),
            new("VaR", row => Amount(row.ValueAtRisk)),
            new(interval, row => Range(row.ValueAtRiskBounds)),
            new("ES", row => Amount(row.ExpectedShortfall)),
            new(interval, row => Range(row.ExpectedShortfallBounds)),
            new("Worst VaR", row => Worst(row.RobustValueAtRisk, "∞")),
            new("Worst ES", row => Worst(row.RobustExpectedShortfall, withheld ? "–" : "∞")),
            new("Interval by", row =>
                row.IntervalMethod == result.Fit.IntervalMethod ? null : OptionText.Name(row.IntervalMethod)));
    }

    private static string Subject(RiskResult result) => result.Options.LossModel.Subject(result.Period.Noun());

    // A return period's level has no short decimal form, so it is shown to three digits of its tail.
    private static string LevelOf(RiskRow row) =>
        Percent(row.ReturnPeriod is null
            ? row.Level
            : Math.Round(row.Level, (int)Math.Min(15, 3 - Math.Log10(1 - row.Level))));

    internal static string? Range(Interval? interval) =>
        interval is null ? null : $"{Amount(interval.Low, "-∞")} to {Amount(interval.High)}";

    // A column with nothing in any row is left out.
    private static TextTable Of<T>(string title, IReadOnlyList<T> rows, params Column<T>[] columns)
    {
        var used = columns.Where(column => rows.Any(row => column.Text(row) is not null)).ToArray();
        return new TextTable(
            title,
            [.. used.Select(column => column.Name)],
            [.. rows.Select(row => used.Select(column => column.Text(row) ?? "").ToArray())]);
    }

    // Classes, where tuples would each need their generic code compiled at every start.
    private sealed record Column<T>(string Name, Func<T, string?> Text);

    private sealed record Estimate(string Name, double? Value, double? Error, Interval? Interval);
}
