using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Reports.Books;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports;

/// <summary>The ES of the stress loss against each adversary's budget, drawn.</summary>
public static class StressCharts
{
    private const int MostCharts = 4, MostAlongAxis = 12;

    /// <summary>A chart for each level.</summary>
    public static IEnumerable<Html> Curves(StressView view) =>
        view.Cells.GroupBy(cell => cell.Level).Take(MostCharts).Select(level => Curves([.. level], view));

    /// <summary>One adversary's values by level and budget.</summary>
    public static Html HeatMap(StressView view, Adversary adversary)
    {
        var own = view.Cells.Where(cell => cell.Adversary == adversary)
            .ToDictionary(cell => (cell.Level, cell.Delta), cell => cell.Value);
        var levels = Thinned([.. own.Keys.Select(key => key.Level).Distinct().Order()]);
        var deltas = Thinned([.. own.Keys.Select(key => key.Delta).Distinct().Order()]);
        return own.Count == 0 ? Html.Empty : Reports.HeatMap.Of(
            $"{StressSection.Name(adversary)} stress ES of {view.Horizon}, by level and δ, in {view.UnitName}",
            [.. levels.Select(level => Percent(level))],
            [.. deltas.Select(delta => $"δ {Plain(delta)}")],
            (row, column) => own.GetValueOrDefault((levels[row], deltas[column])),
            value => Amount(value, "–"));
    }

    /// <summary>
    /// The corners of an adversary's ceiling over its cells' budgets. The ceiling is concave, so a straight line from
    /// one cell's to the next would pass below it. It is the lowest of the cells' lines instead, which hold everywhere.
    /// </summary>
    /// <param name="curve">Finite cells of one level and adversary, in order of budget.</param>
    public static IEnumerable<(double Delta, double Ceiling)> Ceiling(StressCell[] curve)
    {
        // The first two need no line from a cell: no adversary beats the unconstrained one, or its own last ceiling.
        var (first, last) = (curve[0], curve[^1]);
        CeilingLine[] lines =
        [
            new(first.Nominal!.Value, 1 / Level.Of(first.Level).Tail),
            new(last.Ceiling!.Value, 0),
            .. Thinned(curve).SelectMany(cell => cell.CeilingLines).Distinct(),
        ];
        var crossings =
            from one in lines
            from other in lines
            where one.Slope > other.Slope
            select (other.Intercept - one.Intercept) / (one.Slope - other.Slope);
        return crossings.Where(delta => delta > first.Delta && delta < last.Delta)
            .Concat(curve.Select(cell => cell.Delta)).Distinct().Order()
            .Select(delta => (delta, lines.Min(line => line.At(delta))));
    }

    private static T[] Thinned<T>(T[] all) =>
        [.. all.Where((_, index) => index % (((all.Length - 1) / MostAlongAxis) + 1) == 0)];

    private static Html Curves(StressCell[] cells, StressView view)
    {
        var (level, unit) = (cells[0].Level, view.UnitName);
        double? empirical = view.Joint is { } joint ? StressLoss.Empirical(joint.StressLosses, Level.Of(level)) : null;
        var (top, highest) = (Top(cells, empirical), cells.Max(cell => cell.Value));
        var chart = new Chart(
            $"{Percent(level)} stress ES of {view.Horizon}", $"Budget δ, {unit}", $"Stress ES, {unit}")
        {
            MaxY = top,
            Note = "Each dot is a model that was found. A band runs from them up to the proven ceiling."
                + (highest > top ? $" The unconstrained line leaves the chart and ends at {Amount(highest)}." : ""),
        };
        var curves = cells.Where(cell => cell.Value is not null).OrderBy(cell => cell.Delta)
            .GroupBy(cell => cell.Adversary).OrderBy(curve => curve.Key);
        foreach (var curve in curves)
        {
            Draw(chart, [.. curve]);
        }

        foreach (var advice in view.Advice.Where(advice => advice.Level == level))
        {
            if (advice.Delta is { } budget && cells.Any(cell => cell.Adversary == advice.Adversary))
            {
                var name = OptionText.Name(advice.Adversary);
                chart.Marker($"Recommended {name} δ, {Plain(budget)}", budget, InkOf(advice.Adversary));
            }
        }

        var record = view.IsNextBlock ? "The data's own ES at the latest volatility" : "The data's own ES";
        return chart.Rule($"{record}, {Amount(empirical)}", empirical ?? double.NaN).ToHtml();
    }

    // The unconstrained line rises so fast that it would flatten the others, so it may run off the top.
    private static double? Top(StressCell[] cells, double? empirical)
    {
        var ceiling = cells.Where(cell => cell.Adversary != Adversary.Unconstrained).Max(cell => cell.Ceiling);
        var rise = (empirical > ceiling ? empirical : ceiling) - cells[0].Nominal;
        return rise > 0 ? cells[0].Nominal + (1.15 * rise) : null;
    }

    private static void Draw(Chart chart, StressCell[] curve)
    {
        var (adversary, ink) = (curve[0].Adversary, InkOf(curve[0].Adversary));
        var found = Array.ConvertAll(curve, cell => (cell.Delta, Value: cell.Value!.Value));
        chart.Line(StressSection.Name(adversary), found, ink, dotted: true);
        if (adversary == Adversary.Unconstrained)
        {
            return;
        }

        double Joined(double delta)
        {
            var next = Array.FindIndex(found, point => point.Delta >= delta);
            var (from, to) = (found[Math.Max(next - 1, 0)], found[next]);
            return next == 0
                ? to.Value
                : double.Lerp(from.Value, to.Value, (delta - from.Delta) / (to.Delta - from.Delta));
        }

        var ceiling = Ceiling(curve).ToArray();
        chart.Band("", ceiling.Select(corner => (corner.Delta, Joined(corner.Delta), corner.Ceiling)), ink)
            .Line("", ceiling, ink, dashed: true);
    }

    private static Ink InkOf(Adversary adversary) => adversary switch
    {
        Adversary.FixedMargins => Ink.Green,
        Adversary.MaxStable => Ink.Red,
        Adversary.Unconstrained => Ink.Grey,
        _ => throw new ArgumentOutOfRangeException(nameof(adversary)),
    };
}
