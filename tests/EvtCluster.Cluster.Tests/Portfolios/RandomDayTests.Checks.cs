using System.Text.Json.Nodes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Server.Views;
using Microsoft.Extensions.DependencyInjection;
using static EvtCluster.Cluster.Tests.SamplePrices;

namespace EvtCluster.Cluster.Tests;

public sealed partial class RandomDayTests
{
    private const double Digits = 1e-5;

    private readonly Dictionary<ModelledBook, FreshFigures> computed = [];

    private FreshFigures Fresh => computed[book] = computed.GetValueOrDefault(book) ?? book.Compute();

    private static bool IsMarked(JsonNode? answer) => (bool)answer!["outOfDate"]!;

    /// <summary>A refit may end between two answers, so each is judged by its own mark.</summary>
    private async Task<Shown> CheckAsync()
    {
        await CheckQueryAsync("book/forecast", "expectedShortfall", Fresh.ForecastShortfall);
        await CheckQueryAsync("firm/forecast", "expectedShortfall", Fresh.ForecastShortfall);
        await CheckQueryAsync("book/risk", "valueAtRisk", Fresh.ValueAtRisk);
        var portfolio = await Api.GetAsync("portfolios/book");
        var breaches = CheckPortfolio(portfolio);
        CheckPortfolio((await Api.ListAsync("portfolios"))[0]!);
        if (breaches is not null)
        {
            var listed = (await Api.ListAsync("alerts")).Where(alert => (string?)alert!["kind"] == "breach");
            Assert.Equal(breaches, listed.Count());
        }

        return new Shown(IsMarked(portfolio), portfolio["limits"]![2]!["value"] is not null, await CheckViewAsync());
    }

    private async Task CheckQueryAsync(string query, string figure, double fresh)
    {
        var answer = await Api.GetAsync($"portfolios/{query}?levels={Number(book.Level)}");
        if (!IsMarked(answer))
        {
            AssertClose(fresh, answer["rows"]![0]![figure], Digits);
        }
    }

    /// <returns>The number of breaches; null if it is marked.</returns>
    private int? CheckPortfolio(JsonNode portfolio)
    {
        if (IsMarked(portfolio))
        {
            return null;
        }

        AssertClose(Fresh.ForecastShortfall, portfolio["forecast"]!["row"]!["expectedShortfall"], Digits);
        AssertClose(Fresh.ValueAtRisk, portfolio["headline"]!["valueAtRisk"], Digits);
        List<string?> breached = [];
        foreach (var use in portfolio["limits"]!.AsArray())
        {
            var fresh = (string?)use!["figure"] switch
            {
                "forecast-expected-shortfall" => Fresh.ForecastShortfall,
                "value-at-risk" => Fresh.ValueAtRisk,
                _ => (string?)use["state"] == "not-computed" ? null : Fresh.StressShortfall.Value,
            };
            Assert.Equal(fresh ?? 0, (double?)use["value"] ?? 0, Digits * book.Limit);
            Assert.Equal(fresh > book.Limit, (string?)use["state"] == "breached");
            breached.AddRange(fresh > book.Limit ? [(string?)use["figure"]] : []);
        }

        var alerts = portfolio["alerts"]!.AsArray().Where(alert => (string?)alert!["kind"] != "stale-data");
        Assert.Equal(breached, alerts.Select(alert => (string?)alert!["limit"]?["figure"]));
        return breached.Count;
    }

    /// <summary>What the pages, the report and the workbook are all made from.</summary>
    /// <returns>Whether it has a backtest's verdict.</returns>
    private async Task<bool> CheckViewAsync()
    {
        var view = await service.Services.GetRequiredService<PortfolioViews>()
            .OfAsync(new Question("book", Asker.Gateway), new ViewOptions());
        if (view.Warnings.Any(warning => warning.Code == "out-of-date"))
        {
            return false;
        }

        AssertClose(Fresh.ForecastShortfall, view.Forecast!.Rows[0].ExpectedShortfall, Digits);
        AssertClose(Fresh.ValueAtRisk, view.Own.Headline.ValueAtRisk, Digits);
        foreach (var cell in view.LongRun.Cells.Where(cell => cell.Level == book.Level))
        {
            AssertClose(Fresh.StressShortfall.Value!.Value, cell.Nominal, Digits);
        }

        if (view.Own.Backtest is not { } shown)
        {
            return false;
        }

        var fresh = Fresh.Backtest.Value;
        Assert.Equal(
            (fresh.Forecasts, fresh.Breaches, fresh.TrafficLight),
            (shown.Forecasts, shown.Breaches, shown.TrafficLight));
        AssertClose(fresh.Days.Nominal.ValueAtRisk[^1], shown.Days.Nominal.ValueAtRisk[^1], Digits);
        return true;
    }

    private sealed record Shown(bool IsMarked, bool HasStress, bool HasVerdict);
}
