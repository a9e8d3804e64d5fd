using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports;

/// <summary>A forecast's tables, for a page, the terminal and a workbook alike.</summary>
public static class ForecastTables
{
    /// <summary>The rungs, with a column for each level. One series has no diversification to lose.</summary>
    public static FigureTable Ladder(ForecastResult result)
    {
        Entry[] Rung(string name, Func<ForecastRow, double?> figure, string missing = "∞") =>
            [name, .. result.Rows.Select(row => Entry.Amount(figure(row), missing))];
        var untold = result.Rows[0].DependenceDelta is null ? "–" : "∞";
        Entry[][] ofDiversification =
        [
            Rung(
                $"3. ES if diversification fails {ForecastWords.Dependence(result)}",
                row => row.WorstDependenceShortfall,
                untold),
            Rung("4. ES if it fails altogether", row => row.UndiversifiedShortfall),
        ];
        return new FigureTable(
            $"Loss over {ForecastWords.Horizon(result)}, in {ForecastWords.Unit(result)}",
            ["Level", .. result.Rows.Select(row => Percent(row.Level))],
            [
                Rung("1. VaR", row => row.ValueAtRisk),
                Rung("1. ES", row => row.ExpectedShortfall),
                Rung($"2. VaR if the tail is wrong ({ForecastWords.Ball(result)})", row => row.RobustValueAtRisk),
                Rung("2. ES if the tail is wrong", row => row.RobustExpectedShortfall),
                .. result.Contributions.Count > 1 ? ofDiversification : [],
            ]);
    }

    /// <summary>The tables that options asked for: the groups and the horizon.</summary>
    public static IEnumerable<FigureTable> Asked(ForecastResult result)
    {
        if (result.Groups is { } groups)
        {
            yield return Shares(result, result.Options.By!, groups, most: null) with
            {
                Note = "The contributions sum to the book's ES. A group's own ES is what it would have alone.",
            };
        }

        if (result.Horizon is { } horizon)
        {
            yield return HorizonTable.Of(horizon, result.Period, result.Unit);
        }
    }

    /// <summary>The worst rows, the contributions and the part of them that is owed to exchange rates.</summary>
    /// <param name="most">The most positions to list; the smaller ones are then summed in one row.</param>
    public static IEnumerable<FigureTable> Details(ForecastResult result, int? most = null)
    {
        yield return WorstDays(result);
        if (result.Contributions.Count > 1)
        {
            yield return Shares(result, "position", result.Contributions, most) with
            {
                Note = "A contribution is the mean loss when the book is beyond its VaR. They sum to the ES.",
            };
        }

        if (result.Currencies is { } currencies)
        {
            yield return Shares(result, "exchange rate", currencies, most: null) with
            {
                Note = "These are parts of the positions' contributions, and are not added to them.",
            };
        }
    }

    /// <summary>Every table, with every position.</summary>
    public static IEnumerable<FigureTable> All(ForecastResult result) =>
        [Ladder(result), .. Asked(result), .. Details(result)];

    public static FigureTable WorstDays(ForecastResult result)
    {
        Entry[] Row(WorstDay day) =>
        [
            day.Date is null ? Entry.Plain(day.Row) : Entry.Day(day.Date),
            Entry.Amount(day.Loss),
            result.Contributions.Count > 1 ? ForecastWords.Drivers(day) : Entry.None,
        ];
        return new FigureTable(
            $"The worst {result.Period.Noun()}s on record for these positions, in {ForecastWords.Unit(result)}",
            [result.AsOf is null ? "Row" : "Date", "Loss", "Lost most"],
            [.. result.WorstDays.Select(Row)]).WithoutEmptyColumns();
    }

    private static FigureTable Shares(
        ForecastResult result, string kind, IReadOnlyList<ShortfallShare> shares, int? most)
    {
        var first = result.Rows[0];
        ShortfallShare[] bySize = [.. shares.OrderByDescending(share => Math.Abs(share.Contribution ?? 0))];
        var listed = bySize.Length > most + 1 ? most!.Value : bySize.Length;
        Entry[] Row(string name, double? contribution, Entry error, Entry own) =>
            [name, Entry.Amount(contribution), Entry.Share(contribution / first.ExpectedShortfall), error, own];
        List<Entry[]> rows =
        [
            .. bySize[..listed].OrderByDescending(share => share.Contribution).Select(share => Row(
                share.Name,
                share.Contribution,
                Entry.Amount(share.StandardError),
                Entry.Amount(share.ExpectedShortfall, "∞"))),
        ];
        if (bySize[listed..] is { Length: > 0 } rest)
        {
            var sum = first.ExpectedShortfall is null ? null : rest.Sum(share => share.Contribution);
            rows.Add(Row(Wording.Count(rest.Length, "other"), sum, Entry.None, Entry.None));
        }

        return new FigureTable(
            $"The {Percent(first.Level)} ES by {Wording.Shorten(kind)}, in {ForecastWords.Unit(result)}",
            ["Name", "Contribution", "Share", "Standard error", "Own ES"],
            rows);
    }
}
