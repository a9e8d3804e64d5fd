using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Experiments.Joint;

/// <summary>Ten books of two or more positions in shares, currencies, bonds and oil, on public daily data.</summary>
internal static class RealBooks
{
    public static IReadOnlyList<string> Files { get; } =
    [
        "samples/dow30-prices.csv", "samples/dow30-book.csv", "euro-rates.csv", "treasury-yields.csv",
        "energy-prices.csv",
    ];

    /// <summary>Undated, so that their blocks are five rows.</summary>
    public static (string Name, PositionLosses Losses)[] Read(ExperimentSetting setting)
    {
        var dow = Gains(setting.ReadTable(setting.Files[0]), (before, after) => (after / before) - 1);
        var currencies = Gains(setting.ReadTable(setting.Files[2]), (before, after) => (before / after) - 1);
        var yields = Gains(setting.ReadTable(setting.Files[3]), (before, after) => after - before);
        var oil = Gains(setting.ReadTable(setting.Files[4]), (before, after) => (after / before) - 1, least: 0);
        using var file = File.OpenRead(setting.Files[1]);
        var lines = PositionReader.Read(file, setting.Files[1]).Lines;
        return
        [
            ("dow-book", Book(dow, [.. lines.Select(line => (line.Asset, line.Exposure ?? 0))])),
            ("dow-neutral", Book(dow, [.. dow.Keys.Select((asset, k) => (asset, k % 2 == 0 ? 1.0 : -1))])),
            ("fx-carry", Book(currencies, ("AUD", 1), ("NZD", 1), ("ZAR", 1), ("HUF", 1), ("JPY", -2), ("CHF", -2))),
            ("fx-majors", Book(currencies, ("USD", 1), ("GBP", 1), ("CAD", 1))),
            ("fx-nok-sek", Book(currencies, ("NOK", 1), ("SEK", -1))),
            ("bonds-long", Book(yields, ("2Y", -1), ("5Y", -1), ("10Y", -1))),
            ("bonds-steepener", Book(yields, ("2Y", -1), ("10Y", 1))),
            ("bonds-butterfly", Book(yields, ("2Y", 1), ("5Y", -2), ("10Y", 1))),
            ("oil-long", Book(oil, ("WTI", 1), ("BRENT", 1))),
            ("oil-spread", Book(oil, ("WTI", 1), ("BRENT", -1))),
        ];
    }

    // Over the rows that have every value, and none below the least.
    private static OrderedDictionary<string, double[]> Gains(
        Table table, Func<double, double, double> gain, double least = double.NegativeInfinity)
    {
        int[] rows =
        [
            .. Enumerable.Range(0, table.RowCount)
                .Where(row => table.Assets.All(asset => table.ValuesOf(asset)[row] >= least)),
        ];
        double[] GainsOf(string asset)
        {
            var values = Array.ConvertAll(rows, row => table.ValuesOf(asset)[row]);
            return [.. values.Zip(values[1..], gain)];
        }

        return new(table.Assets.Select(asset => KeyValuePair.Create(asset, GainsOf(asset))));
    }

    private static PositionLosses Book(
        OrderedDictionary<string, double[]> gains, params (string Asset, double Exposure)[] positions)
    {
        LossSeries Losses((string Asset, double Exposure) position) => gains.TryGetValue(position.Asset, out var some)
            ? new LossSeries(some.Select(gain => -position.Exposure * gain))
            : throw new InputException(
                $"The data has no column '{position.Asset}'. Give the files in the help's order.");
        return new PositionLosses(positions.Select(position => position.Asset), positions.Select(Losses));
    }
}
