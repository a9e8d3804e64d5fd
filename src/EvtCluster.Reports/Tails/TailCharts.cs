using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Diagnostics;

namespace EvtCluster.Reports;

/// <summary>The charts by which a fitted tail is judged.</summary>
public static class TailCharts
{
    private const double Normal95 = 1.96;

    /// <summary>The fitted return levels against the data, with their interval and their worst case.</summary>
    public static Html Fit(LossSeries series, RiskResult result) =>
        ReturnLevels(new TailCurves(series, result), result);

    /// <summary>A QQ plot and, for a threshold model, how the estimates depend on the threshold.</summary>
    public static Html Diagnostics(LossSeries series, RiskResult result) =>
        Page.Grid(Checks(new TailCurves(series, result), result));

    /// <summary>The whole result as one page.</summary>
    public static string Document(string source, LossSeries series, RiskResult result)
    {
        var curves = new TailCurves(series, result);
        return Page.Document($"Tail fit of {source}", Html.Join(
            Figures.Facts(RiskSummary.Facts(result)),
            Figures.Warnings(result.Warnings),
            Html.Join(RiskSummary.Tables(result).Select(Table)),
            Page.Section("Diagnostics", Page.Grid([ReturnLevels(curves, result), .. Checks(curves, result)])),
            Page.Note($"Seed {result.Options.Seed}. EvtCluster {ProductVersion.Text}.")));
    }

    private static Html Table(TextTable table) => Html.Join(
        Figures.Table(table.Header, table.Rows, table.Title), table.Note is null ? Html.Empty : Page.Note(table.Note));

    private static Html ReturnLevels(TailCurves curves, RiskResult result)
    {
        var (levels, observed) = (curves.ReturnLevels().ToArray(), curves.Observed().ToArray());
        var (top, bottom) = (Math.Max(levels[^1].Value ?? 0, observed[0].Loss), observed[^1].Loss);
        var period = result.Options.LossModel.LevelsAreOfBlocks ? "blocks" : $"{result.Period.Noun()}s";
        var conditional = result.Volatility is not null;
        var chart = new Chart(
            conditional ? $"The next {result.Period.Noun()}'s tail" : "Return levels",
            $"Exceeded once in so many {period}",
            BacktestCharts.LossAxis(result.Unit))
        {
            LogX = true,
            // A wide ball would otherwise flatten the data into the axis.
            MaxY = top + (2 * (top - bottom)),
            Note = (conditional ? "Past residuals are scaled to the forecast volatility. " : "")
                + "The band is sampling error if the model is right"
                + (result.Ball is null ? "." : "; the worst case is if it is not."),
        };
        if (levels.Any(level => level.Low + level.High is not null))
        {
            chart.Band(
                $"{Figures.Percent(result.Options.Confidence)} interval",
                levels.Select(level => (level.Period, level.Low ?? double.NaN, level.High ?? double.NaN)));
        }

        chart.Points("Data", observed, Ink.Grey)
            .Line("Fitted", levels.Select(level => (level.Period, level.Value ?? double.NaN)), Ink.Blue);
        if (result.Ball is { } ball)
        {
            chart.Line(
                $"Worst case: {RiskSummary.Name(ball, result.Unit)}",
                levels.Select(level => (level.Period, level.Worst ?? double.NaN)),
                Ink.Red);
        }

        return chart.ToHtml();
    }

    private static IEnumerable<Html> Checks(TailCurves curves, RiskResult result)
    {
        if (result.Fit is { Peaks: null, Maxima: null })
        {
            yield break;
        }

        var (quantiles, value) = (curves.Quantiles().ToArray(), result.Volatility is null ? "loss" : "residual");
        var (top, bottom) = (Math.Max(quantiles[0].Observed, quantiles[0].Expected), quantiles[^1].Observed);
        yield return new Chart("Quantiles of the data against the fit's", $"Fitted {value}", $"Observed {value}")
        {
            MaxY = top + (0.3 * (top - bottom)),
            Note = "If the law is right the points follow the line, and each is inside the band 95% of the time.",
        }
            .Band("", quantiles.Select(point => (point.Expected, point.Low, point.High)))
            .Line("", quantiles.Select(point => (point.Expected, point.Expected)), Ink.Blue, width: 1)
            .Points("", quantiles.Select(point => (point.Expected, point.Observed)), Ink.Grey)
            .ToHtml();
        if (result.Fit is not { Threshold: { } threshold, Exceedances: { } exceedances })
        {
            yield break;
        }

        Html ByThreshold(string title, string yLabel, string note, IEnumerable<ScanPoint> scanned)
        {
            var points = scanned.ToArray();
            return points.Length < 2 ? Html.Empty : new Chart(title, $"Threshold ({value})", yLabel) { Note = note }
                .Band("95% interval", points.Select(point =>
                    (point.Threshold, point.Value - (Normal95 * point.StandardError), point.Value
                        + (Normal95 * point.StandardError))))
                .Line("", points.Select(point => (point.Threshold, point.Value)), Ink.Blue)
                .Marker("Threshold used", threshold)
                .ToHtml();
        }

        var scan = new ThresholdScan(curves.Fitted.Losses, Math.Max(curves.Fitted.Count / 4, 2 * exceedances));
        var stability = scan.Stability(threshold).ToArray();
        yield return ByThreshold(
            "Mean excess",
            "Mean excess",
            "Above a sound threshold it is straight; rising means a heavy tail.",
            scan.MeanExcess());
        yield return ByThreshold(
            "Stability of the shape", "Shape (positive is heavy)", "Above a sound threshold it is level.",
            stability.Select(point => point.Shape));
        yield return ByThreshold(
            "Stability of the scale",
            "Scale at the threshold used",
            "Each fit's scale less its shape times the distance to the threshold used. "
            + "Above a sound threshold it is level.",
            stability.Select(point => point.Scale));
        yield return ByThreshold(
            "Hill's estimator",
            "Shape (positive is heavy)",
            "It assumes a power law from zero, so it is always positive and overstates a light tail.",
            scan.Hill());
    }
}
