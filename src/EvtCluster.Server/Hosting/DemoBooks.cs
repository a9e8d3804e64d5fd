using System.Text.Json;
using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Server.Pages;
using EvtCluster.Tables;

namespace EvtCluster.Server.Hosting;

/// <summary>
/// The demo's portfolios. Its equity desk trades its way to the sample book, which it holds at the end.
/// </summary>
internal static class DemoBooks
{
    public const string Prices = "demo-dow30", Rates = "demo-made-up-rates";
    public const string Equities = "demo-book", Fund = "demo-fund", Firm = "demo-firm";

    // The prices keep their true dates, which end in January 2001.
    private static readonly RiskLimits Usual = new() { WarnAt = 0.85, DataAgeDays = 36_500 };

    private static readonly (int DaysLeft, string Asset, double Before)[] Trades =
        [(9, "INTC", 500_000), (4, "KO", -250_000), (0, "MSFT", 1_600_000)];

    /// <summary>Children come before their roll-up.</summary>
    public static string[] Names { get; } = [Equities, Fund, Firm];

    /// <param name="daysLeft">The market days until the last.</param>
    public static IEnumerable<(string Name, PortfolioDefinition Definition)> All(int daysLeft) =>
    [
        (Equities, EquityDesk(daysLeft)),
        (Fund, Holding("fund-book.csv") with
        {
            Base = "USD",
            Fx = Rates,
            Limits = Usual with { ForecastExpectedShortfall = 600_000 },
        }),
        (Firm, new() { Children = [Equities, Fund], Limits = Usual with { ForecastExpectedShortfall = 1_700_000 } }),
    ];

    /// <summary>What the equity desk trades on that day, if anything.</summary>
    public static PortfolioEdit? TradeOn(int daysLeft)
    {
        var traded = Trades.Where(trade => trade.DaysLeft == daysLeft).Select(trade => trade.Asset);
        var positions = EquityDesk(daysLeft).Positions!.IntersectBy(traded, held => held.Key).ToDictionary();
        return positions.Count == 0 ? null : new PatchDefinition(JsonSerializer.Serialize(new { positions }));
    }

    private static PortfolioDefinition EquityDesk(int daysLeft)
    {
        var desk = Holding("dow30-book.csv");
        foreach (var (_, asset, before) in Trades.Where(trade => trade.DaysLeft < daysLeft))
        {
            desk.Positions![asset] = before;
        }

        return desk with
        {
            Unit = "USD",
            Limits = Usual with { ForecastExpectedShortfall = 1_000_000, RobustExpectedShortfall = 900_000 },
            Scenarios = new()
            {
                ["Russian default"] = new() { From = new(1998, 8, 17), To = new(1998, 10, 8) },
                ["Technology falls by a fifth"] = new() { Shocks = new() { ["MSFT"] = -0.2, ["INTC"] = -0.2 } },
            },
        };
    }

    private static PortfolioDefinition Holding(string sample)
    {
        using var file = PageRoutes.Resource(sample);
        return new PortfolioDefinition { Dataset = Prices }.Holding(PositionReader.Read(file, sample).Lines);
    }
}
