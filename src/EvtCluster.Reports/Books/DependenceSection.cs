namespace EvtCluster.Reports.Books;

/// <summary>The joint model, beside the worst one that the featured adversary found.</summary>
public static class DependenceSection
{
    /// <summary>The next block's model, and the long-run one folded behind it. It has no heading.</summary>
    public static Html Of(StressView? nextBlock, StressView? longRun)
    {
        StressView[] views =
            [.. new[] { nextBlock, longRun }.OfType<StressView>().Where(view => view.Joint?.Model.Dimension > 1)];
        return Html.Join(
            views.Select((view, place) => place == 0 ? Of(view) : Page.Folded("In the long run", Of(view))));
    }

    /// <summary>Empty without a model of two or more positions.</summary>
    public static Html Of(StressView view)
    {
        if (view.Joint?.Model is not { Dimension: > 1 } nominal)
        {
            return Html.Empty;
        }

        var worst = view.WorstModel;
        var filter = view.IsNextBlock ? ", each for its own volatility" : "";
        var finder = worst is not null && view.Featured is { } cell
            ? $" The worst case is the model found by {StressSection.Describe(cell)}."
            : "";
        return Html.Join(
            Page.Paragraph(
                $"This is the model of {view.Horizon}. Tail dependence is the chance that one {view.ColumnName} has "
                + $"an extreme {view.BlockName} given that another does{filter}.{finder}"),
            DependenceCharts.Matrices(nominal, worst),
            worst is null ? Html.Empty : DependenceCharts.Moves(nominal, worst),
            DependenceCharts.Groups(nominal));
    }
}
