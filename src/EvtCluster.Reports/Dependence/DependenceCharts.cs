using System.Globalization;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports;

/// <summary>
/// How a joint model's assets crash together. Each part shows the assets or pairs that matter most, however many there
/// are.
/// </summary>
public static class DependenceCharts
{
    private const int MostInMatrix = 14, MostInPairs = 100, MostRows = 8;

    // The level at which margins are compared and assets are ranked.
    private const double Tail = 0.01;

    /// <summary>Pairwise tail dependence, beside that of the worst case where there is one.</summary>
    public static Html Matrices(JointModel nominal, JointModel? worst)
    {
        var shown = Largest(nominal, MostInMatrix);
        return worst is null
            ? Compare(nominal, shown, ("Tail dependence, %", Pairs(nominal, shown)))
            : Compare(
                nominal,
                shown,
                ("Fitted tail dependence, %", Pairs(nominal, shown)),
                ("In the worst case, %", Pairs(worst, shown)));
    }

    /// <summary>The fitted tail dependence against the data's own; empty where the fit holds none.</summary>
    public static Html Fit(JointFit fit)
    {
        if (fit.DataTailDependence is not { Length: > 1 } data)
        {
            return Html.Empty;
        }

        var model = fit.Model.TailDependence();
        var pairs = PairMatrix.Pairs(data.Length)
            .Select(pair => (X: data[pair.First][pair.Second], Y: model[pair.First][pair.Second])).ToArray();
        var (low, high) = (pairs.Min(pair => Math.Min(pair.X, pair.Y)), pairs.Max(pair => Math.Max(pair.X, pair.Y)));
        var chart = new Chart(
            "Tail dependence of each pair: model against data", "From the data (CFG estimator)", "In the model")
        {
            Note = $"The data's figures come from the ranks of {fit.Blocks} blocks. "
                + "Points on the line are fitted exactly.",
        };
        return chart.Line("", [(low, low), (high, high)], Ink.Grey, dashed: true).Points("", pairs, Ink.Blue).ToHtml();
    }

    /// <summary>The pairs and margins that an adversary moved most.</summary>
    public static Html Moves(JointModel nominal, JointModel worst) =>
        Page.Grid(MovedPairs(nominal, worst), MovedMargins(nominal, worst));

    /// <summary>The groups of assets that crash together.</summary>
    public static Html Groups(JointModel model)
    {
        if (model.Dimension == 1)
        {
            return Html.Empty;
        }

        Entry[] Row(CrashGroup group) =>
            [Entry.Share(group.Share), Entry.Plain(group.Assets.Count), Wording.List(group.Assets, shown: 12)];
        var table = new FigureTable(
            "Groups that crash together",
            ["Share of crashes", "Size", "Assets"],
            [.. CrashGroup.Largest(model).Select(Row)]);
        return Html.Join(
            (table with { IsWords = true }).ToHtml(),
            Page.Note(
                "A crash is a loss far in an asset's own tail. "
                + "Each row counts the events that hit exactly those assets. "
                + $"In {Percent(CrashGroup.LoneShare(model), 0)} of crashes an asset is alone."));
    }

    /// <summary>A page on one model, with the data beside it if it was just fitted.</summary>
    public static string Document(string source, JointModel model, JointFit? fit = null)
    {
        var margins = model.Names.Zip(model.Margins, (name, law) => new[]
        {
            name, Amount(law.Location), Amount(law.Scale), Amount(law.Shape), Amount(law.TailQuantile(Tail)),
        });
        var coefficient = Amount(model.Dependence.ExtremalCoefficient());
        return Page.Document($"Joint extremes of {source}", Html.Join(
            Tiles(
                ("Assets", $"{model.Dimension}", $"their worst losses in {BlockWords.Horizon(model)}"),
                ("Extremal coefficient", coefficient, "independent assets that they behave like"),
                ("Lone crashes", Percent(CrashGroup.LoneShare(model), 0), "take no other asset with them")),
            Warnings([.. fit?.Warnings ?? [], .. model.AtomWarnings]),
            Html.If(model.Dimension > 1, Page.Section("Pairs", BesideData(model, fit))),
            Html.If(model.Dimension > 1, Page.Section("Groups", Groups(model))),
            Page.Section(
                "Margins", Table(["Asset", "Location", "Scale", "Shape", "Exceeded in 1 block of 100"], margins))));
    }

    private static Html BesideData(JointModel model, JointFit? fit)
    {
        if (fit?.DataTailDependence is not { } data)
        {
            return Matrices(model, null);
        }

        var shown = Largest(model, MostInMatrix);
        var observed = Array.ConvertAll(shown, row => Array.ConvertAll(shown, column => data[row][column]));
        return Html.Join(
            Compare(
                model, shown, ("Tail dependence in the model, %", Pairs(model, shown)), ("In the data, %", observed)),
            Page.Grid(Fit(fit)));
    }

    // The columns with the largest losses, in the model's order.
    private static int[] Largest(JointModel model, int count) =>
    [
        .. Enumerable.Range(0, model.Dimension).OrderByDescending(k => model.Margins[k].TailQuantile(Tail))
            .Take(count).Order(),
    ];

    private static double[][] Pairs(JointModel model, int[] columns) =>
        model.Dependence.Subset(columns).TailDependence();

    private static Html Compare(JointModel model, int[] shown, params (string Title, double[][] Values)[] matrices)
    {
        if (model.Dimension == 1)
        {
            return Html.Empty;
        }

        string[] names = [.. shown.Select(k => model.Names[k])];
        var darkest = matrices.Max(
            matrix => PairMatrix.Pairs(shown.Length).Max(pair => matrix.Values[pair.First][pair.Second]));
        var cut = shown.Length < model.Dimension
            ? $" Shown: the {shown.Length} of {model.Dimension} with the largest losses."
            : "";
        return Html.Join(
            Page.Grid(matrices.Select(matrix => HeatMap.Of(
                matrix.Title,
                names,
                names,
                (row, column) => row == column ? null : matrix.Values[row][column],
                value => value is { } share ? (100 * share).ToString("0", CultureInfo.InvariantCulture) : "",
                (0, darkest)))),
            Page.Note($"The chance that one asset has an extreme loss, given that the other has.{cut}"));
    }

    private static Html MovedPairs(JointModel nominal, JointModel worst)
    {
        var columns = Largest(nominal, MostInPairs);
        var (before, after) = (Pairs(nominal, columns), Pairs(worst, columns));
        var moves =
            from pair in PairMatrix.Pairs(columns.Length)
            let names = (First: nominal.Names[columns[pair.First]], Second: nominal.Names[columns[pair.Second]])
            let move = (From: before[pair.First][pair.Second], To: after[pair.First][pair.Second])
            where Math.Abs(move.To - move.From) >= 5e-4
            orderby Math.Abs(move.To - move.From) descending
            select new[] { $"{names.First} and {names.Second}", Percent(move.From, 1), Percent(move.To, 1) };
        var rows = moves.Take(MostRows).ToArray();
        var among = columns.Length < nominal.Dimension ? $", among the {columns.Length} largest assets" : "";
        return rows.Length == 0
            ? Page.Note($"No pair's tail dependence moved{among}.")
            : Table(["Pair", "Fitted", "Worst case"], rows, $"Pairs whose tail dependence moved most{among}");
    }

    private static Html MovedMargins(JointModel nominal, JointModel worst)
    {
        var moves =
            from k in Enumerable.Range(0, nominal.Dimension)
            let move = (From: nominal.Margins[k].TailQuantile(Tail), To: worst.Margins[k].TailQuantile(Tail))
            where Math.Abs(move.To - move.From) > 5e-4 * Math.Abs(move.From)
            orderby Math.Abs(move.To - move.From) descending
            select new[] { nominal.Names[k], Amount(move.From), Amount(move.To), Rise(move.From, move.To) };
        var rows = moves.Take(MostRows).ToArray();
        return rows.Length == 0
            ? Page.Note("No asset's own law of losses moved.")
            : Table(
                ["Asset", "Fitted", "Worst case", "Change"],
                rows,
                "Margins that moved most: the loss exceeded in 1 block of 100");
    }
}
