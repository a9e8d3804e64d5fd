using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>The ES of the stress loss against each adversary's budget, and how the model did in the past.</summary>
public static class StressSection
{
    private const int MostRows = 60;

    /// <summary>
    /// The next block's figures with their backtest, and the long-run ones folded behind them. It has no heading.
    /// </summary>
    public static Html Of(StressView? nextBlock, StressView? longRun)
    {
        StressView[] views = [.. new[] { nextBlock, longRun }.OfType<StressView>().Where(view => view.Cells.Count > 0)];
        return views.Length == 0 ? Html.Empty : Html.Join(
            Of(views[0]),
            Page.Folded("What the stress loss, the adversaries and δ mean", Explanation(views[0])),
            Html.Join(views.Skip(1)
                .Select(view => Page.Folded("In the long run, with all blocks taken as alike", Of(view)))));
    }

    /// <summary>One model's finding, curves, heat map, advice, table and backtest. It has no heading.</summary>
    public static Html Of(StressView view) => view.Cells.Count == 0 ? Html.Empty : Html.Join(
        Page.Paragraph(Finding(view)),
        Page.Grid(StressCharts.Curves(view)),
        StressCharts.HeatMap(view, (view.Featured ?? view.Feature() ?? view.Cells[0]).Adversary),
        Advice(view.Advice, view.UnitName).ToHtml(),
        Table(view).ToHtml(),
        Record(view));

    /// <summary>The nominal figure, the featured worst case and the model's record; empty without a sweep.</summary>
    public static string Finding(StressView view)
    {
        if ((view.Featured ?? view.Feature()) is not { } cell)
        {
            return view.Cells.Count == 0 ? "" : $"The stress ES of {view.Horizon} is infinite.";
        }

        var worst = cell.Delta == 0
            ? ""
            : $", and the {OptionText.Name(cell.Adversary)} adversary with δ = {Plain(cell.Delta)} raises it to "
                + $"{Amount(cell.Value)} ({Rise(cell.Nominal, cell.Value)})";
        var advised = view.Advice.FirstOrDefault(one => (one.Adversary, one.Level) == (cell.Adversary, cell.Level))
            is { Delta: > 0 and var budget, Share: not null, Value: { } value } && budget != cell.Delta
            ? $" The model's record asks for δ = {Plain(budget)}, which gives {Amount(value)}."
            : "";
        var record = view.Backtest is { } past ? $" {JointBacktestSection.Summary(past)}" : "";
        return $"With every {view.ColumnName} at its worst day, the {Percent(cell.Level)} stress ES of "
            + $"{view.Horizon} is {Money(cell.Nominal, view.Unit)}{worst}.{advised}{record}";
    }

    public static string Name(Adversary adversary) => adversary switch
    {
        Adversary.FixedMargins => "Fixed margins",
        Adversary.MaxStable => "Max-stable",
        Adversary.Unconstrained => "Unconstrained",
        _ => throw new ArgumentOutOfRangeException(nameof(adversary)),
    };

    public static string Describe(StressCell cell) =>
        $"the {OptionText.Name(cell.Adversary)} adversary with δ = {Plain(cell.Delta)} at {Percent(cell.Level)}";

    public static Html Explanation(StressView view) => Html.Of($"""
        <p>Take each {view.ColumnName}'s worst day of a {view.BlockName} and add those losses up, as if they had all
        come on one day with no gain to offset them. That is the <b>stress loss</b>. It is never less than the book's
        own worst day of the {view.BlockName}, and is not to be compared with the book's VaR and ES. Its size depends on
        how often positions have their bad days together, which little data can tell.</p>
        <p>The model of the <b>next {view.BlockName}</b> scales each position to its latest volatility. The
        <b>long-run</b> model takes calm and stormy times as alike, so it is no forecast.</p>
        <p>An <b>adversary</b> is allowed to alter the model to make the stress loss's ES as large as it can. Its budget
        <b>δ</b> is in {view.UnitName}: on average over all outcomes, it may change the positions' losses by δ in total.
        There are three, from narrow to free.</p>
        <ul><li><b>Fixed margins</b> may only change which positions crash together. Each position's own risk stays as
        fitted.</li>
        <li><b>Max-stable</b> may also scale each position's risk, but the result must remain a proper model of joint
        extremes.</li>
        <li><b>Unconstrained</b> may do anything, however implausible, so it gives the outer limit.</li></ul>
        """);

    /// <summary>A row for each level and budget, with each adversary's bracket.</summary>
    public static FigureTable Table(StressView view)
    {
        var adversaries = view.Cells.Select(cell => cell.Adversary).Distinct().Order().ToArray();
        var rows = view.Cells.GroupBy(cell => (cell.Level, cell.Delta)).OrderBy(row => row.Key).ToArray();
        var shown = rows.Length > MostRows ? $" (the first {MostRows} of {rows.Length} rows)" : "";
        Entry[] Row(IGrouping<(double Level, double Delta), StressCell> row) =>
        [
            Entry.Level(row.Key.Level),
            Entry.Plain(row.Key.Delta),
            .. adversaries.SelectMany(adversary =>
                Bracket(row.FirstOrDefault(cell => cell.Adversary == adversary)).Take(Headings(adversary).Length)),
        ];

        var error = view.Cells.Max(cell => cell.StandardError / Math.Abs(cell.Value ?? 1)) ?? 0;
        return new FigureTable(
            $"Stress ES of {view.Horizon}, in {view.UnitName}{shown}",
            ["Level", "δ", .. adversaries.SelectMany(Headings)],
            [.. rows.Take(MostRows).Select(Row)])
        {
            Note = "Each value belongs to a model that was found within the budget. "
                + "No such model can pass the ceiling, "
                + "so the true worst case lies between the two. "
                + $"The simulation's standard error is at most {Percent(error, 2)} of a value.",
        };
    }

    /// <summary>The budget that each adversary needs, and why.</summary>
    public static FigureTable Advice(IReadOnlyList<AdversaryAdvice> advice, string unit) => new(
        "The budgets that the model's record asks for",
        ["Adversary", $"Recommended δ, {unit}", "Share of scale", "Stress ES"],
        [.. advice.Select(Row)])
    {
        Note = string.Join(' ', advice.Select(Why).Distinct()),
    };

    private static Entry[] Row(AdversaryAdvice advice) =>
    [
        Name(advice.Adversary),
        advice.Delta is null ? "none" : Entry.Plain(advice.Delta),
        Entry.Share(advice.Share),
        Entry.Amount(advice.Value),
    ];

    // The budgets that were found share one reason. Advice that release 0.1.0 stored has no share, and another rule.
    private static string Why(AdversaryAdvice advice) => advice is { Share: > 0, HeldOut: { } record }
        ? $"Each δ is the smallest found to lift the {Percent(advice.Level)} stress ES from {Amount(advice.Nominal)} "
            + $"to {Amount(record.UpperBound)}, its upper confidence bound by the record of {Plain(record.Blocks)} "
            + "blocks. The scale is the sum of the margins' scales, so a share of it follows volatility."
        : OptionMentions.AsLabels(advice.Reason);

    private static string[] Headings(Adversary adversary) =>
        adversary == Adversary.Unconstrained ? [Name(adversary)] : [Name(adversary), "Its ceiling"];

    private static Entry[] Bracket(StressCell? cell) =>
        cell is null ? ["…", "…"] : [Entry.Amount(cell.Value, "∞"), Entry.Amount(cell.Ceiling, "∞")];

    private static Html Record(StressView view) => view.Backtest is { } past
        ? Html.Join(
            Page.Subheading("How this model did in the past"),
            Page.Paragraph(JointBacktestSection.Verdict(past)),
            JointBacktestSection.Chart(past with { Unit = view.Unit }),
            Page.Folded("The tests", JointBacktestSection.Details(past with { Unit = view.Unit })))
        : Html.Empty;
}
