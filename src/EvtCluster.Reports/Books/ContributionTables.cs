using EvtCluster.Extremes;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>
/// Each position's part in the long-run ES and in the stress ES. A table has one horizon, and names it.
/// </summary>
public static class ContributionTables
{
    /// <summary>Those that could be split.</summary>
    /// <param name="most">The rows to show; smaller positions are summed into one more.</param>
    public static IEnumerable<FigureTable> All(PortfolioView view, int most = int.MaxValue) =>
        new[] { Own(view.Own, most), Stress(view.NextBlock, most), Stress(view.LongRun, most) }.OfType<FigureTable>();

    private static FigureTable? Own(OwnModelView own, int most)
    {
        if (!own.Contributions.Any(part => part.Nominal is not null))
        {
            return null;
        }

        var parts = own.Contributions
            .Select(part => new Part(part.Name, part.Nominal ?? 0, part.Robust, part.NominalStandardError));
        var title = $"The {own.LevelName} ES ({own.HorizonWords}) by position, in {own.UnitName}";
        return Table(title, [.. parts], most) with
        {
            Note = "A contribution is the mean loss in the outcomes that make up the ES. A negative one is a hedge.",
        };
    }

    private static FigureTable? Stress(StressView stress, int most)
    {
        if (stress is not { Featured: { NominalContributions: { } nominal } cell, Joint.Model.Names: var names })
        {
            return null;
        }

        var parts = names.Select((name, k) => new Part(name, nominal[k], cell.Contributions?[k], Error: null));
        var title = $"The {Percent(cell.Level)} stress ES of {stress.Horizon}, in {stress.UnitName}";
        return Table(title, [.. parts], most) with
        {
            Note = $"The stress loss knows no hedges. Its worst case is that of {StressSection.Describe(cell)}.",
        };
    }

    private static FigureTable Table(string title, Part[] parts, int most)
    {
        Part[] bySize = [.. parts.OrderByDescending(part => Math.Abs(part.Nominal))];
        List<Part> listed = [.. bySize.Take(most).OrderByDescending(part => part.Nominal)];
        if (bySize.Length > most)
        {
            listed.Add(Sum(Wording.Count(bySize.Length - most, "other"), bySize[most..]));
        }

        var total = Sum("Total", parts);
        return new FigureTable(
            title,
            ["Name", "Contribution", "Share", "Standard error", "In the worst case"],
            [.. listed.Append(total).Select(Row)]).WithoutEmptyColumns();

        Entry[] Row(Part part) =>
        [
            part.Name,
            Entry.Amount(part.Nominal),
            Entry.Share(part.Nominal / total.Nominal),
            Entry.Amount(part.Error),
            Entry.Amount(part.Worst),
        ];
    }

    // The errors of several positions do not add up, so a sum has none.
    private static Part Sum(string name, Part[] parts) => new(
        name,
        parts.Sum(part => part.Nominal),
        parts.All(part => part.Worst is not null) ? parts.Sum(part => part.Worst) : null,
        Error: null);

    private sealed record Part(string Name, double Nominal, double? Worst, double? Error);
}
