using System.Globalization;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Robustness;
using static System.FormattableString;

namespace EvtCluster.Reports;

/// <summary>A backtest in words and a table, for the terminal and for pages alike.</summary>
public static class BacktestTable
{
    private const double Significance = 0.05;

    /// <summary>What was tested, in a sentence.</summary>
    public static string Setting(BacktestResult result)
    {
        var options = result.Options;
        var period = result.Days.Dates is { } dates ? $" from {dates[0]:O} to {dates[^1]:O}" : "";
        return Invariant(
            $"{result.Forecasts:N0} forecasts of the {Figures.Percent(options.Level)} VaR and ES{period}, ")
            + Invariant($"by the {options.ModelName} model on a window of {options.Window:N0} losses, refitted ")
            + Invariant($"every {options.Refit:N0}.")
            + Ball(result);
    }

    /// <summary>
    /// What it shows, at the 5% level. A worst case is a bound, so only too many breaches count against it.
    /// </summary>
    public static string Verdict(BacktestScore model, BacktestScore? worst) =>
        Verdict(model, isBound: false) + (worst is null ? "" : $" {Verdict(worst, isBound: true)}");

    public static string Verdict(BacktestResult result) => Verdict(result.Nominal ?? result, Worst(result));

    public static IReadOnlyList<string> Header(bool withWorst) =>
        withWorst ? ["Measure", "Model", "Worst case"] : ["Measure", "Model"];

    public static IReadOnlyList<string> Header(BacktestResult result) => Header(result.Nominal is not null);

    public static IEnumerable<IReadOnlyList<string>> Rows(BacktestResult result) =>
        Rows(result.Nominal ?? result, Worst(result));

    public static IEnumerable<IReadOnlyList<string>> Rows(BacktestScore model, BacktestScore? worst)
    {
        BacktestScore[] scores = worst is null ? [model] : [model, worst];
        string[] Row(string name, Func<BacktestScore, string> entry) => [name, .. scores.Select(entry)];
        return
        [
            Row(Invariant($"Breaches ({model.ExpectedBreaches:N1} due)"), score => Invariant($"{score.Breaches:N0}")),
            Row("Chance of as many or more", score => Chance(score.TooManyBreachesPValue)),
            Row("Kupiec: the rate", score => Test(score.Kupiec.Statistic, score.Kupiec.PValue)),
            Row("Christoffersen: independence", score =>
                Test(score.Christoffersen.Statistic, score.Christoffersen.PValue)),
            Row("Christoffersen: both", score =>
                Test(score.ConditionalCoverage.Statistic, score.ConditionalCoverage.PValue)),
            Row("Acerbi-Székely: the ES", score =>
                score.AcerbiSzekely is { } test ? Test(test.Statistic, test.PValue) : "–"),
            Row("Traffic light, whole record", score => OptionText.Name(score.TrafficLight)),
            Row("Traffic light, last 250", score => Zone(score.LastYear)),
            Row("Quantile loss (less is better)", score => Figures.Amount(score.QuantileLoss)),
            Row("Mean VaR", score => Figures.Amount(score.MeanValueAtRisk)),
            Row("Mean ES", score => Figures.Amount(score.MeanExpectedShortfall, "–")),
        ];
    }

    private static BacktestResult? Worst(BacktestResult result) => result.Nominal is null ? null : result;

    private static string Verdict(BacktestScore score, bool isBound)
    {
        var owner = isBound ? "The worst case's" : "The model's";
        var fails = (isBound ? score.TooManyBreachesPValue : score.Kupiec.PValue) < Significance;
        var rate = (fails, isBound) switch
        {
            (true, _) => score.Breaches > score.ExpectedBreaches ? "are too many" : "are too few",
            (false, true) => "are few enough for a bound",
            (false, false) => "fit the level",
        };
        return Invariant($"{owner} breaches, {score.Breaches:N0} against {score.ExpectedBreaches:N1} due, {rate}.")
            + (score.Christoffersen.PValue < Significance ? " They are not independent of each other." : "")
            + (score.AcerbiSzekely?.PValue < Significance ? " Its ES is too low." : "");
    }

    private static string Ball(BacktestResult result) => result.Options.Risk.BallInEffect switch
    {
        null => "",
        BallKind.Renyi =>
            $" The ball is Rényi, of order {Span(result, fit => fit.Order)} and δ {Span(result, fit => fit.Delta)}.",
        _ =>
            $" The ball is Wasserstein, with δ {Span(result, fit => fit.Delta)} in "
                + $"{result.Unit ?? RiskSummary.NoUnit}.",
    };

    private static string Span(BacktestResult result, Func<WindowFit, double?> choice)
    {
        var (least, most) = (result.Fits.Min(choice), result.Fits.Max(choice));
        return least == most ? Figures.Plain(least ?? 0) : Invariant($"{least:G3} to {most:G3} by window");
    }

    private static string Zone(BaselYear? year) =>
        year is null ? "–" : $"{OptionText.Name(year.TrafficLight)} ({year.Breaches})";

    private static string Test(double statistic, double chance) => Invariant($"{statistic:F3} (p {Chance(chance)})");

    private static string Chance(double chance) =>
        chance < 0.001 ? "< 0.001" : chance.ToString("F3", CultureInfo.InvariantCulture);
}
