using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace EvtCluster.Cluster.Tests;

/// <summary>The sample's prices, read without the product, for figures that are worked out by hand.</summary>
internal static class SamplePrices
{
    private static readonly string[][] Cells =
        [.. File.ReadLines(Repository.Sample("dow30-prices.csv")).Select(line => line.Split(','))];

    /// <param name="row">Counted from 0, as in <see cref="ApiClient.Prices"/>.</param>
    public static string Day(int row) => Cells[row + 1][0];

    public static double Price(string asset, int row) =>
        double.Parse(Cells[row + 1][Array.IndexOf(Cells[0], asset)], CultureInfo.InvariantCulture);

    public static double Return(string asset, int row) => (Price(asset, row) / Price(asset, row - 1)) - 1;

    /// <summary>A file of some assets on some rows.</summary>
    public static byte[] Csv(IEnumerable<int> rows, params string[] assets) => Text(
    [
        string.Join(',', ["date", .. assets]),
        .. rows.Select(row => string.Join(',', [Day(row), .. assets.Select(asset => Number(Price(asset, row)))])),
    ]);

    public static byte[] Text(params string[] lines) => Encoding.UTF8.GetBytes(string.Join('\n', lines));

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A figure of an answer's first row.</summary>
    public static double First(this JsonNode? answer, string figure = "expectedShortfall") =>
        (double)answer!["rows"]![0]![figure]!;

    public static void AssertClose(double expected, JsonNode? actual, double relative = 1e-9) =>
        Assert.Equal(expected, (double)actual!, relative * Math.Abs(expected));
}
