using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting.Joint;
using static System.FormattableString;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports;

/// <summary>A joint model's backtest in words, a table and a chart, for the terminal and for pages alike.</summary>
public static class JointBacktestSection
{
    /// <summary>The verdict, the chart, the tests and the warnings, without a heading.</summary>
    public static Html Of(JointBacktestResult result, string? unit = null)
    {
        result = result with { Unit = unit ?? result.Unit };
        return Html.Join(Page.Paragraph(Verdict(result)), Chart(result), Details(result));
    }

    public static Html Chart(JointBacktestResult result) => BacktestCharts.Losses(
        result.Days,
        $"The stress loss of each {BlockWords.Noun(result.Options.Fit.Block)}, against the "
        + $"{Percent(result.Options.Level)} VaR forecast for it",
        (result.Options.Window ?? 0) + 1,
        result.Unit);

    /// <summary>The tests, what was tested, and the warnings.</summary>
    public static Html Details(JointBacktestResult result) => Html.Join(
        Table(Header(result), Rows(result)),
        Page.Note($"{Setting(result)} A p under 0.05 rejects the forecasts."),
        Warnings(result.Warnings));

    /// <summary>What the record shows, at the 5% level.</summary>
    public static string Verdict(JointBacktestResult result) =>
        BacktestTable.Verdict(result.Nominal ?? result, Worst(result));

    /// <summary>The model's own record in one sentence.</summary>
    public static string Summary(JointBacktestResult result)
    {
        var score = result.Nominal ?? result;
        return Invariant($"Its {Percent(result.Options.Level)} VaR was breached in {score.Breaches:N0} of ")
            + Invariant($"{score.Forecasts:N0} past blocks, where {score.ExpectedBreaches:N1} were due ")
            + $"({OptionText.Name(score.TrafficLight)}).";
    }

    public static IReadOnlyList<string> Header(JointBacktestResult result) =>
        BacktestTable.Header(withWorst: result.Nominal is not null);

    public static IEnumerable<IReadOnlyList<string>> Rows(JointBacktestResult result) =>
        BacktestTable.Rows(result.Nominal ?? result, Worst(result));

    /// <summary>What was tested, and when the adversary was trained.</summary>
    public static string Setting(JointBacktestResult result)
    {
        var (options, fit) = (result.Options, result.Options.Fit);
        var period = result.Days.Dates is { } dates ? $" from {dates[0]:O} to {dates[^1]:O}" : "";
        var model = (fit.Filter ? "filtered" : "long-run") + (fit.By is null ? " model" : $" model by {fit.By}");
        return Invariant($"{result.Forecasts:N0} forecasts{period} of the {Percent(options.Level)} VaR and ES of the ")
            + $"stress loss of one {BlockWords.Noun(fit.Block)}, in {result.Unit ?? RiskSummary.NoUnit}, by the "
            + Invariant($"{model} on a window of {options.Window:N0} blocks, refitted every {options.Refit:N0}. ")
            + Invariant($"Seed {fit.Seed}.{Schedule(options)}");
    }

    private static JointBacktestResult? Worst(JointBacktestResult result) => result.Nominal is null ? null : result;

    private static string Schedule(JointBacktestOptions options)
    {
        if (options.Adversary is not { } adversary)
        {
            return "";
        }

        var budget = options.DeltaShare is { } share
            ? $"{Plain(share)} of each block's scale"
            : Plain(options.Delta ?? 0);
        var schedule = adversary == Adversary.Unconstrained
            ? "Its VaR and ES are closed forms in every block."
            : "It is trained on the ES at each refit, and in the blocks between spends that block's budget the same "
                + "way. Its VaR is that of the same model, or the nominal one if that is higher.";
        return $" The {OptionText.Name(adversary)} adversary has δ = {budget}. {schedule}";
    }
}
