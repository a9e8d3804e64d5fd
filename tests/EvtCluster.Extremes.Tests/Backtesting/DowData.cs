namespace EvtCluster.Extremes.Tests.Backtesting;

internal static class DowData
{
    private static readonly string File = Repository.Sample("dow30-prices.csv");

    /// <summary>A thirtieth of a unit in each stock, rebalanced daily.</summary>
    public static PositionLosses EquallyWeighted { get; } = Book([.. Enumerable.Repeat(1.0 / 30, 30)]);

    /// <summary>Exposures to the first few stocks.</summary>
    public static PositionLosses Book(params double[] exposures) => new(
        exposures.Select((_, k) => $"stock {k}"),
        exposures.Select((exposure, k) =>
        {
            var prices = Repository.Column(File, k + 1);
            return new LossSeries(prices.Zip(prices.Skip(1), (before, after) => exposure * (1 - (after / before))));
        }));

    /// <summary>Flags written as "model=pot level=0.99".</summary>
    public static Dictionary<string, string> Flags(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(flag => flag.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);
}
