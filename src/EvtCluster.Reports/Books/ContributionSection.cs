using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>Each position's part in the book's ES and in the stress ES.</summary>
public static class ContributionSection
{
    /// <param name="most">The rows to show; smaller positions are summed into one more.</param>
    public static Html Of(PortfolioView view, int most = 30)
    {
        var (parts, stress) = (view.Contributions, view.Featured);
        var level = Percent(Math.Round(view.Headline.Level, 8));
        (string Name, IReadOnlyList<double?> Values, double?[] Errors)[] columns =
        [
            ("Exposure", [.. view.Exposures.Cast<double?>()], []),
            (
                $"{level} ES",
                [.. parts.Select(part => part.Nominal)],
                [.. parts.Select(part => part.NominalStandardError)]),
            (
                "Worst-case ES",
                [.. parts.Select(part => part.Robust)],
                [.. parts.Select(part => part.RobustStandardError)]),
            ($"{Percent(stress?.Level ?? 0)} stress ES", [.. stress?.NominalContributions?.Cast<double?>() ?? []], []),
            ("Worst-case stress ES", [.. stress?.Contributions?.Cast<double?>() ?? []], []),
        ];
        columns = [.. columns.Where(column => column.Values.Any(value => value is not null))];
        if (columns.Length == 1)
        {
            return Page.Paragraph("The ES is infinite or could not be split, so there are no contributions to show.");
        }

        var leading = columns[1].Values;
        int[] order = [.. Enumerable.Range(0, leading.Count).OrderByDescending(index => Math.Abs(leading[index] ?? 0))];
        List<Html[]> rows = [.. order.Take(most).OrderByDescending(index => leading[index]).Select(
            index => Row(Html.Text(view.Losses.Names[index]), [index]))];
        if (order.Length > most)
        {
            rows.Add(Row(Html.Of($"{order.Length - most} others"), order[most..]));
        }

        rows.Add([.. Row(Html.Text("Total"), order).Select(cell => Html.Of($"<b>{cell}</b>"))]);
        return Html.Join(
            Page.Paragraph("A position's contribution is its mean loss in the outcomes that make up the "
                + "ES, so each column adds up "
                + "to its total. A negative one is a hedge, and ± is the standard error of the split."
                + (stress is null
                    ? ""
                    : $" The stress loss knows no hedges; "
                        + $"its worst case here is that of {StressSection.Describe(stress)}.")),
            Table(["Position", .. columns.Select(column => column.Name), $"Share of {columns[1].Name}"], rows,
                $"Contributions in {view.UnitName}"));

        Html[] Row(Html name, int[] members) =>
        [
            name,
            Html.Text(Plain(members.Sum(index => view.Exposures[index]))),
            .. columns.Skip(1)
                .Select(column =>
                    Html.Of($"{Amount(members.Sum(index => column.Values[index]))}{ErrorOf(column.Errors, members)}")),
            Html.Text(Percent(members.Sum(index => leading[index]) / leading.Sum(), 1)),
        ];
    }

    // The errors of several positions do not add up, so a sum has none.
    private static Html ErrorOf(double?[] errors, int[] members) =>
        members is [var only] && errors.ElementAtOrDefault(only) > 0
            ? Html.Of($" <small>± {Rough(errors[only]!.Value)}</small>")
            : Html.Empty;
}
