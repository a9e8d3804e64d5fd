using System.Text.RegularExpressions;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Reports.Tests;

public partial class ForecastSectionTests
{
    private static readonly PositionLosses Weekly = Book(positions: 30, rows: 600, step: 7);
    private static readonly ForecastResult Result =
        Forecast.Run(Weekly, new ForecastOptions { Levels = [0.99], By = "<desk>", Horizon = 2 });

    [Fact]
    public void The_page_has_every_rung_in_the_books_unit()
    {
        var (page, row) = (ForecastSection.Document("book", Result), Result.Rows[0]);

        Assert.All(
            [
                row.ExpectedShortfall,
                row.RobustExpectedShortfall,
                row.WorstDependenceShortfall,
                row.UndiversifiedShortfall,
            ],
            figure => Assert.Contains($"<td>{Figures.Amount(figure)}</td>", page, StringComparison.Ordinal));
        Assert.Contains($"the week after {Result.AsOf:O}, in CHF", page, StringComparison.Ordinal);
        Assert.Contains("<svg", page, StringComparison.Ordinal);
    }

    [Fact]
    public void No_page_calls_weeks_days_or_francs_loss_units()
    {
        var risk = new RiskOptions
        {
            LossModel = new BlendPotModel(),
            Ball = Extremes.Robustness.BallKind.Wasserstein,
            Delta = 1,
        };
        string[] pages =
        [
            ForecastSection.Document("book", Result),
            TailCharts.Document("book", Weekly.Total, RiskAnalysis.Run(Weekly.Total, risk)),
            BacktestCharts.Section(Backtest.Run(Weekly.Total, new BacktestOptions { Risk = risk, Refit = 150 }))
                .ToString(),
        ];

        Assert.All(pages, page => Assert.Empty(DaysOrLossUnits().Matches(page)));
    }

    [Fact]
    public void Names_from_a_file_stay_text()
    {
        var page = ForecastSection.Document("book", Result);

        Assert.Contains("&lt;desk&gt;", page, StringComparison.Ordinal);
        Assert.All(["<desk>", "<asset"], markup => Assert.DoesNotContain(markup, page, StringComparison.Ordinal));
    }

    [Fact]
    public void A_shortened_list_of_contributions_still_sums_to_the_ES()
    {
        var rows = ForecastTables.Details(Result, most: 5).ElementAt(1).Rows;

        Assert.Equal((6, "25 others"), (rows.Count, rows[^1][0].Text));
        Assert.Equal(Result.Rows[0].ExpectedShortfall!.Value, rows.Sum(row => row[1].Number)!.Value, 1e-6);
    }

    [Fact]
    public void Historical_simulation_has_a_page_without_parameters()
    {
        var risk = RiskAnalysis.Run(Weekly.Total, new RiskOptions { LossModel = new HistoricalModel(), Delta = 0.01 });
        var page = TailCharts.Document("book", Weekly.Total, risk);

        Assert.Equal(2, page.Split("<svg").Length);
        Assert.All(["Parameters", "NaN"], word => Assert.DoesNotContain(word, page, StringComparison.Ordinal));
    }

    private static PositionLosses Book(int positions, int rows, int step)
    {
        var random = new SeededRandom(1);
        DateOnly[] dates = [.. Enumerable.Range(0, rows).Select(row => new DateOnly(2000, 1, 7).AddDays(step * row))];
        string[] names = [.. Enumerable.Range(0, positions).Select(k => $"<asset {k}>")];
        return new PositionLosses(
            names, names.Select(_ => new LossSeries(dates.Select(_ => 1000 * random.NextNormal()), dates)))
        {
            Unit = "CHF",
            Tags = [new("<desk>", [.. names.Select((_, k) => $"<asset class {k % 3}>")])],
        };
    }

    [GeneratedRegex(@"\bdays?\b|loss units", RegexOptions.IgnoreCase)]
    private static partial Regex DaysOrLossUnits();
}
