using System.Globalization;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Reports;

/// <summary>
/// How a joint model's assets crash together. Each part shows the assets or pairs that matter most, however many there
/// are.
/// </summary>
public static class DependenceCharts
{
    private const int MostInMatrix = 14;
    private const int MostRows = 8;

    // The level at which margins are compared and assets are ranked.
    private const double Tail = 0.01;

    /// <summary>Pairwise tail dependence, beside that of the worst case where there is one.</summary>
    public static Html Matrices(JointModel nominal, JointModel? worst) => worst is null
        ? Compare(nominal, ("Tail dependence, %", nominal.TailDependence()))
        : Compare(
            nominal,
            ("Fitted tail dependence, %", nominal.TailDependence()),
            ("In the worst case, %", worst.TailDependence()));

    /// <summary>The fitted tail dependence against the data's own; empty where the fit holds none.</summary>
    public static Html Fit(JointFit fit)
    {
        if (fit.DataTailDependence is not { Length: > 1 } data)
        {
            return Html.Empty;
        }

        var model = fit.Model.TailDependence();
        var pairs = PairMatrix.Pairs(data.Length)
            .Select(pair => (X: data[pair.First][pair.Second], Y: model[pair.First][pair.Second]))
            .ToArray();
        var (low, high) = (pairs.Min(pair => Math.Min(pair.X, pair.Y)), pairs.Max(pair => Math.Max(pair.X, pair.Y)));
        return new Chart(
            "Tail dependence of each pair: model against data", "From the data (CFG estimator)", "In the model")
        {
            Note = $"The data's figures come from the ranks of {fit.Blocks} blocks. "
                + "Points on the line are fitted exactly.",
        }.Line("", [(low, low), (high, high)], Ink.Grey, dashed: true).Points("", pairs, Ink.Blue).ToHtml();
    }

    /// <summary>The pairs and margins that an adversary moved most.</summary>
    public static Html Moves(JointModel nominal, JointModel worst) =>
        Page.Grid(MovedPairs(nominal, worst), MovedMargins(nominal, worst));

    /// <summary>The groups of assets that crash together.</summary>
    public static Html Groups(JointModel model) => model.Dimension == 1 ? Html.Empty : Groups(JointSummary.Of(model));

    /// <summary>A page on one model, with the data beside it if it was just fitted.</summary>
    public static string Document(string source, JointModel model, JointFit? fit = null)
    {
        var summary = JointSummary.Of(model);
        var margins = model.Names.Zip(model.Margins, (name, law) => new[]
        {
            name,
            Figures.Amount(law.Location),
            Figures.Amount(law.Scale),
            Figures.Amount(law.Shape),
            Figures.Amount(law.TailQuantile(Tail)),
        });
        return Page.Document($"Joint extremes of {source}", Html.Join(
            Figures.Tiles(
                ("Assets", $"{model.Dimension}", model.Block is null ? "block maxima" : $"block: {model.Block}"),
                (
                    "Extremal coefficient",
                    Figures.Amount(summary.ExtremalCoefficient),
                    "independent assets that they behave like"),
                ("Lone crashes", Figures.Percent(summary.LoneShare, 0), "take no other asset with them")),
            Figures.Warnings([.. fit?.Warnings ?? [], .. summary.Warnings]),
            Html.If(model.Dimension > 1, Page.Section("Pairs", fit?.DataTailDependence is { } data
                ? Html.Join(Compare(
                    model, ("Tail dependence in the model, %", summary.TailDependence), ("In the data, %", data)),
                    Page.Grid(Fit(fit)))
                : Matrices(model, null))),
            Html.If(model.Dimension > 1, Page.Section("Groups", Groups(summary))),
            Page.Section(
                "Margins",
                Figures.Table(["Asset", "Location", "Scale", "Shape", "Exceeded in 1 block of 100"], margins))));
    }

    private static Html Groups(JointSummary summary) => Html.Join(
        Html.If(summary.Groups.Count > 0, Figures.Table(
            ["Share of crashes", "Size", "Assets"],
            summary.Groups.Select(
                group => new[]
                {
                    Figures.Percent(group.Share, 1),
                    $"{group.Assets.Count}",
                    Wording.List(group.Assets, shown: 12),
                }.Select(Html.Text)),
            "Groups that crash together",
            "words")),
        Page.Note(
            "A crash is a loss far in an asset's own tail. Each row counts the events that hit exactly those assets. "
            + $"In {Figures.Percent(summary.LoneShare, 0)} of crashes an asset is alone."));

    private static Html Compare(JointModel model, params (string Title, double[][] Values)[] matrices)
    {
        if (model.Dimension == 1)
        {
            return Html.Empty;
        }

        int[] shown = [.. Enumerable.Range(0, model.Dimension)
            .OrderByDescending(k => model.Margins[k].TailQuantile(Tail))
            .Take(MostInMatrix).Order()];
        string[] names = [.. shown.Select(k => model.Names[k])];
        var darkest = matrices.Max(
            matrix => PairMatrix.Pairs(shown.Length).Max(pair => matrix.Values[shown[pair.First]][shown[pair.Second]]));
        return Html.Join(
            Page.Grid(matrices.Select(matrix => HeatMap.Of(
                matrix.Title,
                names,
                names,
                (row, column) => row == column ? null : matrix.Values[shown[row]][shown[column]],
                value => value is { } share ? (100 * share).ToString("0", CultureInfo.InvariantCulture) : "",
                (0, darkest)))),
            Page.Note(
                "The chance that one asset has an extreme loss, given that the other has."
                + (shown.Length < model.Dimension
                    ? $"  Shown: the {shown.Length} of {model.Dimension} with the largest losses."
                    : "")));
    }

    private static Html MovedPairs(JointModel nominal, JointModel worst)
    {
        var (before, after) = (nominal.TailDependence(), worst.TailDependence());
        var rows = PairMatrix.Pairs(nominal.Dimension)
            .Select(pair =>
                (pair.First, pair.Second, From: before[pair.First][pair.Second], To: after[pair.First][pair.Second]))
            .Where(pair => Math.Abs(pair.To - pair.From) >= 5e-4)
            .OrderByDescending(pair => Math.Abs(pair.To - pair.From))
            .Take(MostRows)
            .Select(pair => new[]
            {
                $"{nominal.Names[pair.First]} and {nominal.Names[pair.Second]}",
                Figures.Percent(pair.From, 1),
                Figures.Percent(pair.To, 1),
            })
            .ToArray();
        return rows.Length == 0
            ? Page.Note("No pair's tail dependence moved.")
            : Figures.Table(["Pair", "Fitted", "Worst case"], rows, "Pairs whose tail dependence moved most");
    }

    private static Html MovedMargins(JointModel nominal, JointModel worst)
    {
        var rows = nominal.Names
            .Select((name, k) =>
                (Name: name, From: nominal.Margins[k].TailQuantile(Tail), To: worst.Margins[k].TailQuantile(Tail)))
            .Where(margin => Math.Abs(margin.To - margin.From) > 5e-4 * Math.Abs(margin.From))
            .OrderByDescending(margin => Math.Abs(margin.To - margin.From))
            .Take(MostRows)
            .Select(margin =>
                new[]
                {
                    margin.Name,
                    Figures.Amount(margin.From),
                    Figures.Amount(margin.To),
                    Figures.Rise(margin.From, margin.To),
                })
            .ToArray();
        return rows.Length == 0
            ? Page.Note("No asset's own law of losses moved.")
            : Figures.Table(
                ["Asset", "Fitted", "Worst case", "Change"],
                rows,
                "Margins that moved most: the loss exceeded in 1 block of 100");
    }
}
