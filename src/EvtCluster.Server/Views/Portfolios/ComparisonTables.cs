using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Server.Views;

/// <summary>Forecasts beside each other: a roll-up's children, two books, or one before and after a trade.</summary>
internal static class ComparisonTables
{
    private static readonly (string Name, Func<ForecastRow, double?> Of)[] Rungs =
    [
        ("VaR", row => row.ValueAtRisk),
        ("ES", row => row.ExpectedShortfall),
        ("VaR if the tail is wrong", row => row.RobustValueAtRisk),
        ("ES if the tail is wrong", row => row.RobustExpectedShortfall),
        ("ES if diversification fails as in its worst year", row => row.WorstDependenceShortfall),
        ("ES if it fails altogether", row => row.UndiversifiedShortfall),
    ];

    /// <param name="nameOf">How a child's name is shown, such as a link.</param>
    public static FigureTable Children(RollUpShares shares, Func<string, Entry> nameOf)
    {
        var (whole, apart) = (shares.ExpectedShortfall, shares.SumOfChildren);
        return new FigureTable(
            $"The {Percent(shares.Level)} ES of the next {shares.Period.Noun()} by child, in "
                + PortfolioView.UnitLabel(shares.Unit),
            ["Child", "Own ES", "Contribution", "Share"],
            [
                .. shares.Children.Select(
                    child => Row(nameOf(child.Name), child.ExpectedShortfall, child.Contribution)),
                Row("Sum", apart, whole),
                ["Benefit of diversification", Entry.Amount(shares.Diversification), Entry.None, Entry.None],
            ])
        {
            Note = "A child's own ES is what it would have alone, on the rows that all share. The contributions sum "
                + "to the roll-up's ES, and the benefit is how far that falls short of the sum of their own.",
        };

        Entry[] Row(Entry name, double? own, double? part) =>
            [name, Entry.Amount(own, "∞"), Entry.Amount(part), Entry.Share(part / whole)];
    }

    public static FigureTable Ladders(Comparison books) =>
        Ladders((books.First.Name, books.First.Forecast), (books.Second.Name, books.Second.Forecast));

    /// <summary>Why they may not be comparable, and then each forecast's own warnings under its book's name.</summary>
    public static IEnumerable<Warning> WarningsOf(Comparison books) => books.Warnings.Concat(
        from book in new[] { books.First, books.Second }
        from warning in book.Forecast.Warnings
        select warning with { Message = $"'{book.Name}': {warning.Message}" });

    /// <param name="most">The lines to list, those that differ most.</param>
    public static FigureTable Lines(Comparison books, int most = int.MaxValue) => new(
        $"Contributions to the {Percent(books.Level)} ES, where they differ most",
        ["Line", Heading(books.First), Heading(books.Second)],
        [
            .. books.Lines.Take(most)
                .Select(line => new[] { line.Name, Entry.Amount(line.First), Entry.Amount(line.Second) }),
        ]);

    /// <summary>The ladder, the portfolio's own figures and the limits, before and after.</summary>
    public static IEnumerable<FigureTable> WhatIf(WhatIfResult tried)
    {
        var (before, after) = (tried.Before, tried.After);
        var unit = PortfolioView.UnitLabel(after.Forecast.Unit);
        yield return Ladders(("Current book", before.Forecast), ("What if", after.Forecast));
        yield return new FigureTable(
            $"Limits, in {unit}",
            ["Figure", "Limit", "Use now", "Use then", "State then"],
            [.. after.Limits.Select(LimitRow)])
        {
            HasCards = true,
        };
        yield return new FigureTable(
            $"{Percent(after.Headline.Level)} loss in {after.Headline.Horizon?.Words()}, in {unit}",
            ["Figure", "Current book", "What if", "Change"],
            [
                Pair("VaR", before.Headline.ValueAtRisk, after.Headline.ValueAtRisk),
                Pair("ES", before.Headline.ExpectedShortfall, after.Headline.ExpectedShortfall),
                Pair("Worst-case ES", before.Headline.RobustExpectedShortfall, after.Headline.RobustExpectedShortfall),
            ]);

        Entry[] LimitRow(LimitUse use) =>
        [
            LimitWords.NameOf(use),
            Entry.Amount(use.Limit),
            Array.Find(before.Limits, now => now.Figure == use.Figure) is { } now ? LimitTable.Brief(now) : Entry.None,
            use.Use is null ? Entry.None : LimitTable.Brief(use),
            LimitTable.State(use),
        ];
    }

    private static FigureTable Ladders(
        (string Name, ForecastResult Forecast) first, (string Name, ForecastResult Forecast) second)
    {
        var (one, other) = (first.Forecast, second.Forecast);
        var (row, otherRow) = (one.Rows[0], other.Rows[0]);
        var isAlike =
            (one.Unit, one.Period, one.AsOf, row.Level) == (other.Unit, other.Period, other.AsOf, otherRow.Level);
        List<Entry[]> rows =
        [
            .. Rungs.Select(rung => Pair(rung.Name, rung.Of(row), rung.Of(otherRow))),
            Pair("Stressed ES, at 97.5%", one.Stressed?.ExpectedShortfall, other.Stressed?.ExpectedShortfall),
            ["Backtest", Light(one), Light(other), Entry.None],
        ];
        string[] header = ["Figure", first.Name, second.Name, "Change"];
        if (isAlike)
        {
            return new FigureTable(Subject(one), header, rows);
        }

        // Figures of different units or horizons have no ratio.
        return new FigureTable(
            "Two forecasts that are not alike",
            header[..3],
            [["Of", Subject(one), Subject(other)], .. rows.Select(entries => entries[..3])]);
    }

    private static string Subject(ForecastResult forecast) =>
        $"{Percent(forecast.Rows[0].Level)} loss in {ForecastWords.Horizon(forecast)}, "
        + $"in {ForecastWords.Unit(forecast)}";

    private static string Heading(ComparedBook book) => $"{book.Name}, in {ForecastWords.Unit(book.Forecast)}";

    private static Entry Light(ForecastResult forecast) =>
        Entry.Badge(forecast.Backtest is { } record ? ForecastWords.Light(record) : null);

    private static Entry[] Pair(string name, double? first, double? second) =>
        [name, Entry.Amount(first), Entry.Amount(second), Entry.Rise(first, second)];
}
