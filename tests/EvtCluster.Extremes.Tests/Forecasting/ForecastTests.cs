using System.Text.Json;
using CsCheck;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Forecasting;
using static EvtCluster.Extremes.Tests.Forecasting.Books;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.Forecasting;

public class ForecastTests
{
    private static readonly ForecastResult Ladder = Forecast.Run(Sample, new ForecastOptions());

    // From tests/peers/forecast.py.
    [Fact]
    public void The_sample_books_ladder_agrees_with_SciPy()
    {
        var (row, dependence, stressed) = (Ladder.Rows[0], Ladder.Dependence!, Ladder.Stressed!);

        Close(967_055.228, row.ExpectedShortfall, 1e-6);
        Close(967_055.228 * 0.665708791 / 0.547422162, row.WorstDependenceShortfall, 1e-6);
        Close(1_609_802.721, row.UndiversifiedShortfall, 1e-6);
        Close(0.547422162, dependence.Ratio, 1e-8);
        Close(663_329.146, stressed.ExpectedShortfall, 1e-8);
        Assert.Equal("1997-10-24 1998-10-21", $"{dependence.From:O} {dependence.To:O}");
        Assert.Equal("1997-10-08 1998-10-05", $"{stressed.From:O} {stressed.To:O}");
        Assert.Equal("2001-01-02 1998-08-31", $"{Ladder.AsOf:O} {Ladder.WorstDays[0].Date:O}");
        Assert.Equal((14, 1528), (Ladder.Backtest!.Breaches, Ladder.Backtest.Forecasts));
        Close(443_635.655, Ladder.Backtest.MeanValueAtRisk, 1e-5);
        Assert.Empty(Ladder.Warnings);
    }

    [Fact]
    public void The_calibrated_radius_is_the_smallest_whose_record_proves_cover()
    {
        int Breaches(double delta) => Backtest.Run(
            Sample.Total, BacktestOptions.Parse(Flags(FormattableString.Invariant($"model=blend-pot delta={delta}"))))
            .Breaches;
        var worst = Sample.Total.Risk(FormattableString.Invariant($"model=blend-pot delta={Ladder.Ball.Delta}")).Rows;

        // With 95% confidence, 1,528 forecasts prove 99% cover by having at most 8 breaches.
        Assert.Equal(DeltaSource.Calibrated, Ladder.Ball.Source);
        Assert.Equal((8, 9), (Breaches(Ladder.Ball.Delta), Breaches(0.99 * Ladder.Ball.Delta)));
        Assert.Equal(
            worst.Select(row => row.RobustExpectedShortfall), Ladder.Rows.Select(row => row.RobustExpectedShortfall));
    }

    [Theory]
    [InlineData(200, null, DeltaSource.Default, 0.01)]
    [InlineData(500, null, DeltaSource.Default, 0.01)]
    [InlineData(500, 0.2, DeltaSource.Given, 0.2)]
    public void A_radius_that_is_not_calibrated_says_so(int rows, double? given, DeltaSource source, double delta)
    {
        var ball = Forecast.Run(Sample.Rows(..rows), new ForecastOptions { Delta = given }).Ball;

        Assert.Equal((source, delta), (ball.Source, ball.Delta));
        Assert.Contains("not calibrated", ball.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_given_dependence_budget_lifts_each_level_until_diversification_is_gone()
    {
        var rows = Sample.Quick(new ForecastOptions { Levels = [0.99, 0.9999], DependenceDelta = 500 }).Rows;

        Close(rows[0].ExpectedShortfall!.Value + 25_000, rows[0].WorstDependenceShortfall, 1e-12);
        Assert.Equal(rows[1].UndiversifiedShortfall, rows[1].WorstDependenceShortfall);
    }

    [Fact]
    public void A_worst_day_names_the_positions_that_lost_most()
    {
        var day = Ladder.WorstDays[0];
        var losses = Sample.Names.Zip(Sample.Series, (name, own) => new PositionLoss(name, own.Losses[day.Row - 1]));

        Assert.Equal(losses.OrderBy(position => -position.Loss).Take(3), day.Drivers);
        Assert.Equal(
            Sample.Total.Losses.ToArray().OrderDescending().Take(10), Ladder.WorstDays.Select(each => each.Loss));
    }

    [Fact]
    public void Contributions_sum_to_the_ES_and_a_groups_to_those_of_its_positions() =>
        Gen.Select(Between(-2, 2).Array[12], Gen.Int[0, 3].Array[12]).Always(drawn =>
        {
            var book = Sample.Rows(..400).Resized(k => drawn.Item1[k]);
            string[] desks = [.. drawn.Item2.Select(desk => desk == 0 ? "" : $"desk {desk}")];
            var tagged = new PositionLosses(book.Names, book.Series) { Tags = [new("Desk", desks)] };
            var result = tagged.Quick(new ForecastOptions { Levels = [0.975], By = "desk" });
            var shortfall = result.Rows[0].ExpectedShortfall!.Value;

            Close(shortfall, result.Contributions.Sum(share => share.Contribution), 1e-9);
            Close(shortfall, result.Groups!.Sum(share => share.Contribution), 1e-9);
            foreach (var group in result.Groups!)
            {
                bool Holds(int k) => desks[k] == group.Name.Replace("(none)", "", StringComparison.Ordinal);
                var alone = Forecast.Figures(book.Resized(k => Holds(k) ? 1 : 0).Total, [Level.Of(0.975)])[0];
                var parts = result.Contributions.Where((_, k) => Holds(k)).Sum(share => share.Contribution)!.Value;
                Assert.Equal(parts, group.Contribution!.Value, 1e-9 * shortfall);
                Close(alone.ExpectedShortfall!.Value, group.ExpectedShortfall, 1e-6);
            }
        }, 10);

    [Fact]
    public void A_position_that_is_a_share_of_the_book_contributes_that_share()
    {
        var noise = Noise(600, seed: 1);
        var result = Of(Times(3, noise), Times(-1, noise), new double[600]).Quick();
        var shortfall = result.Rows[0].ExpectedShortfall!.Value;

        Assert.All(
            result.Contributions.Zip([1.5, -0.5, 0]),
            pair => Assert.Equal(pair.Second * shortfall, pair.First.Contribution!.Value, 1e-9));
        Assert.Equal(0, result.Contributions[2].ExpectedShortfall);
        Assert.DoesNotContain("position-not-fitted", result.Codes());
    }

    [Fact]
    public void A_position_that_has_just_turned_stormy_holds_most_of_the_ES()
    {
        var stormy = Noise(1000, seed: 2).Select((loss, row) => row < 970 ? loss : 4 * loss);
        var result = Of(Noise(1000, seed: 1), [.. stormy]).Quick();

        Assert.True(result.Contributions[1].Contribution > 0.8 * result.Rows[0].ExpectedShortfall);
        Assert.All(Ladder.Contributions, share => Assert.True(share.Contribution < share.ExpectedShortfall));
    }

    [Fact]
    public void Opposite_lines_on_one_asset_cannot_stop_offsetting_each_other()
    {
        var (first, second) = (Noise(600, seed: 1), Noise(600, seed: 2));
        var lines = Of(Times(3, first), second, Times(-2, first), second, Times(-1, second));
        var split = new PositionLosses(lines.Names, lines.Series) { Tags = [new("asset", ["A", "B", "A", "C", "C"])] };
        var (expected, found) = (Of(first, second).Quick().Rows[0], split.Quick().Rows[0]);

        Close(expected.UndiversifiedShortfall!.Value, found.UndiversifiedShortfall, 1e-6);
        Close(expected.WorstDependenceShortfall!.Value, found.WorstDependenceShortfall, 1e-6);
    }

    [Fact]
    public void One_series_has_no_diversification_to_lose()
    {
        var row = Of(Noise(600, seed: 1)).Quick().Rows[0];

        Assert.Equal(
            (row.ExpectedShortfall, row.ExpectedShortfall), (row.WorstDependenceShortfall, row.UndiversifiedShortfall));
    }

    [Fact]
    public void Each_years_ES_is_that_of_sorting_the_year() =>
        Gen.Select(Gen.Int[250, 700], Gen.Int[0, 2]).Always(drawn =>
        {
            var losses = Array.ConvertAll(Noise(drawn.Item1, drawn.Item1), loss => Math.Round(loss, 3 * drawn.Item2));
            foreach (var (first, figure) in RollingShortfall.ByYear(losses).Index())
            {
                double[] year = [.. losses[first..(first + 250)].OrderDescending()];
                Assert.Equal((year[..6].Sum() + (0.25 * year[6])) / 6.25, figure, 1e-12);
            }
        }, 12);

    [Fact]
    public void A_result_and_its_walk_survive_JSON_and_repeat_it()
    {
        static string Json<T>(T value) => JsonSerializer.Serialize(value, EvtJson.Options);
        static T Stored<T>(T value) => JsonSerializer.Deserialize<T>(Json(value), EvtJson.Options)!;
        var again = Forecast.RunWith(Sample, Stored(Ladder).Options, Stored(ForecastWalk.Of(Sample.Total)));

        Assert.Equal(Json(Ladder), Json(Stored(Ladder)));
        Assert.Equal(Json(Ladder), Json(again));
        Assert.InRange(Json(Ladder.WithoutDays()).Length, 1000, 10_000);
    }

    [Theory]
    [InlineData("levels=0.01", "not their tails")]
    [InlineData("delta=-1", "`delta` is -1")]
    [InlineData("dependence-delta=-1", "`dependence-delta` is -1")]
    [InlineData("horizon=1", "from 2 to 250")]
    [InlineData("by=desk", "Add a column")]
    [InlineData("model=pot", "no option 'model'")]
    public void Options_that_cannot_work_are_refused(string flags, string words) => Assert.Contains(
        words,
        Assert.Throws<InputException>(() => Sample.Quick(ForecastOptions.Parse(Flags(flags)))).Message,
        StringComparison.Ordinal);
}
