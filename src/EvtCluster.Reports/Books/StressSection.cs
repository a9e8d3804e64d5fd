using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Dependence;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>The ES of the stress loss against each adversary's budget.</summary>
public static class StressSection
{
    private const int MostCharts = 4;
    private const int MostRows = 60;

    public static string Name(Adversary adversary) => adversary switch
    {
        Adversary.FixedMargins => "Fixed margins",
        Adversary.MaxStable => "Max-stable",
        _ => "Unconstrained",
    };

    public static string Describe(StressCell cell) =>
        $"the {OptionText.Name(cell.Adversary)} adversary with δ = {Plain(cell.Delta)} at {Percent(cell.Level)}";

    public static Html Explanation(PortfolioView view) => Html.Of($"""
        <p>Take each position's worst day of a {view.BlockName} and add those losses up, as if they had all come on one day with no gain
        to offset them. That is the <b>stress loss</b>. It is never less than the book's own worst day of the {view.BlockName},
        and is not to be compared with the book's VaR and ES. Its size depends on how often positions have their bad days together,
        which little data can tell.</p>
        <p>So an <b>adversary</b> is allowed to alter the model to make the stress loss's ES as large as it can. Its budget <b>δ</b> is in
        {view.UnitName}: on average over all outcomes, it may change the positions' losses by δ in total.
        There are three, from narrow to free.</p>
        <ul><li><b>Fixed margins</b> may only change which positions crash together. Each position's own risk stays as fitted.</li>
        <li><b>Max-stable</b> may also scale each position's risk, but the result must remain a proper model of joint extremes.</li>
        <li><b>Unconstrained</b> may do anything, however implausible, so it gives the outer limit.</li></ul>
        """);

    public static Html Charts(
        IReadOnlyList<StressCell> cells, string unit, JointFit? joint = null, CalibrationResult? calibration = null) =>
        Page.Grid(cells.GroupBy(cell => cell.Level).Take(MostCharts)
            .Select(level => Curves([.. level], unit, joint, calibration)));

    /// <summary>A row for each level and budget, with each adversary's bracket.</summary>
    public static TextTable Rows(IReadOnlyList<StressCell> cells, string unit)
    {
        var adversaries = cells.Select(cell => cell.Adversary).Distinct().Order().ToArray();
        var rows = cells.GroupBy(cell => (cell.Level, cell.Delta)).OrderBy(row => row.Key).ToArray();
        return new TextTable(
            $"Stress ES in {unit}" + (rows.Length > MostRows ? $" (the first {MostRows} of {rows.Length} rows)" : ""),
            ["Level", "δ", .. adversaries.SelectMany(Headings)],
            [.. rows.Take(MostRows).Select(
                row =>
                    (string[])
                    [
                        Percent(row.Key.Level),
                        Plain(row.Key.Delta),
                        .. adversaries.SelectMany(one => Bracket(row, one)),
                    ])]);

        static string[] Headings(Adversary adversary) =>
            adversary == Adversary.Unconstrained ? [Name(adversary)] : [Name(adversary), "Its ceiling"];

        static string[] Bracket(IEnumerable<StressCell> row, Adversary adversary) =>
            (row.FirstOrDefault(cell => cell.Adversary == adversary) is { } found
                ? new[] { WithError(found), Amount(found.Ceiling) }
                : ["…", "…"])[..Headings(adversary).Length];
    }

    public static Html Table(IReadOnlyList<StressCell> cells, string unit)
    {
        var table = Rows(cells, unit);
        return Html.Join(
            Figures.Table(table.Header, table.Rows, table.Title),
            Page.Note("Each value belongs to a model that was found within the budget, and ± is its "
                + "simulation's standard error. "
                + "No model within the budget can pass the ceiling, so the true worst case lies between the two."));
    }

    public static Html HeatMap(IReadOnlyList<StressCell> cells, Adversary adversary, string unit)
    {
        var own = cells.Where(cell => cell.Adversary == adversary)
            .ToDictionary(cell => (cell.Level, cell.Delta), cell => cell.Value);
        var levels = Thinned(own.Keys.Select(key => key.Level));
        var deltas = Thinned(own.Keys.Select(key => key.Delta));
        return Reports.HeatMap.Of(
            $"{Name(adversary)} stress ES by level and δ, in {unit}",
            [.. levels.Select(level => Percent(level))],
            [.. deltas.Select(delta => $"δ {Plain(delta)}")],
            (row, column) => own.GetValueOrDefault((levels[row], deltas[column])),
            value => Amount(value, "–"));

        static double[] Thinned(IEnumerable<double> values)
        {
            double[] all = [.. values.Distinct().Order()];
            return [.. all.Where((_, index) => index % ((all.Length + 11) / 12) == 0)];
        }
    }

    private static string WithError(StressCell cell) =>
        cell.StandardError > 0 ? $"{Amount(cell.Value)} ± {Rough(cell.StandardError.Value)}" : Amount(cell.Value);

    private static Html Curves(StressCell[] cells, string unit, JointFit? joint, CalibrationResult? calibration)
    {
        var level = cells[0].Level;
        double? empirical = joint is null ? null : StressLoss.Empirical(joint.StressLosses, Level.Of(level));
        // The unconstrained line rises so fast that it would flatten the others, so it may run off the top.
        var top = cells.Where(cell => cell.Adversary != Adversary.Unconstrained)
            .Max(cell => cell.Ceiling) is { } ceiling
            && cells[0].Nominal is { } nominal
            ? nominal + (1.15 * (Math.Max(ceiling, empirical ?? ceiling) - nominal))
            : (double?)null;
        var chart = new Chart(
            $"{Percent(level)} stress ES against the adversary's budget", $"Budget δ, {unit}", $"Stress ES, {unit}")
        {
            MaxY = top > cells[0].Nominal ? top : null,
            Note = "A band runs from the worst model found up to the proven ceiling."
                + (top > cells[0].Nominal && cells.Max(cell => cell.Value) > top
                    ? $" The unconstrained line leaves the chart and ends at {Amount(cells.Max(cell => cell.Value))}."
                    : ""),
        };
        foreach (var curve in cells.OrderBy(cell => cell.Delta).GroupBy(cell => cell.Adversary)
            .OrderBy(curve => curve.Key))
        {
            var ink = curve.Key switch
            {
                Adversary.FixedMargins => Ink.Green,
                Adversary.MaxStable => Ink.Red,
                _ => Ink.Grey,
            };
            chart.Line(
                Name(curve.Key), curve.Select(cell => (cell.Delta, cell.Value ?? double.NaN)), ink, dotted: true);
            if (curve.Key != Adversary.Unconstrained)
            {
                chart.Band(
                    "", curve.Select(cell => (cell.Delta, cell.Value ?? double.NaN, cell.Ceiling ?? double.NaN)), ink)
                    .Line("", curve.Select(cell => (cell.Delta, cell.Ceiling ?? double.NaN)), ink, dashed: true);
            }

            if (calibration?.Adversaries.FirstOrDefault(advice =>
                advice.Adversary == curve.Key && advice.Level == level)?.Delta is { } budget)
            {
                chart.Marker($"Recommended {OptionText.Name(curve.Key)} δ, {Plain(budget)}", budget, ink);
            }
        }

        return chart.Rule($"The data's own ES, {Amount(empirical)}", empirical ?? double.NaN).ToHtml();
    }
}
