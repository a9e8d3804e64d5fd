namespace EvtCluster.Reports.Books;

/// <summary>The joint model, beside the worst one that the featured adversary found.</summary>
public static class DependenceSection
{
    public static Html Of(PortfolioView view)
    {
        var (nominal, worst) = (view.Joint!.Model, view.WorstModel);
        return Html.Join(
            Page.Paragraph($"Tail dependence is the chance that one position has an extreme {view.BlockName} "
                + "given that another does."
                + (worst is null
                    ? ""
                    : $" The worst case is the model found by {StressSection.Describe(view.Featured!)}.")),
            DependenceCharts.Matrices(nominal, worst),
            worst is null ? Html.Empty : DependenceCharts.Moves(nominal, worst),
            DependenceCharts.Groups(nominal));
    }
}
