using System.Text.Json.Nodes;

namespace EvtCluster.Cluster.Tests;

internal static class Grids
{
    /// <summary>One cell for a worker at each budget, and no other.</summary>
    public static object Trained(params double[] deltas) =>
        new { levels = new[] { 0.95 }, deltas, adversaries = new[] { "max-stable" }, orders = Array.Empty<double>() };

    /// <summary>Only closed forms, which end at once.</summary>
    public static object Quick { get; } = new { levels = new[] { 0.99 }, adversaries = Array.Empty<string>() };

    /// <summary>
    /// δ = 0 gives the nominal, every other δ gains, values rise with δ, and a freer adversary does no less, each
    /// within its budget and ceiling.
    /// </summary>
    /// <param name="isOnePosition">With no dependence to change, fixed margins then gain nothing.</param>
    public static void AssertOrdered(JsonNode sweep, bool isOnePosition = false)
    {
        string[] freedom = ["fixed-margins", "max-stable", "unconstrained"];
        var cells = sweep["cells"]!.AsArray().Select(cell => (
            Level: (double)cell!["level"]!,
            Delta: (double)cell["delta"]!,
            Value: (double)cell["value"]!,
            Nominal: (double)cell["nominal"]!,
            Order: (double?)cell["order"],
            Freedom: Array.IndexOf(freedom, (string?)cell["adversary"]),
            Json: cell)).ToArray();
        Assert.Equal((int)sweep["total"]!, cells.Length);
        Assert.All(cells, cell =>
        {
            // Merely scaling every loss up gains as much as it costs, which only fixed margins forbid.
            var least = cell.Nominal + (cell.Freedom > 0 ? cell.Delta / 2 : 0);
            var isIdle = cell.Delta == 0 || (isOnePosition && cell.Freedom == 0);
            Assert.True(isIdle ? cell.Value == cell.Nominal : cell.Value > least, cell.Json.ToJsonString());
            Assert.True(
                cell.Order is not null
                    || ((double)cell.Json["cost"]! <= cell.Delta && cell.Value <= (double)cell.Json["ceiling"]!));
            Assert.All(
                cells.Where(wider =>
                    (wider.Level, wider.Order) == (cell.Level, cell.Order) && wider.Delta >= cell.Delta
                        && wider.Freedom >= cell.Freedom),
                wider => Assert.True(wider.Value >= cell.Value, $"{wider.Json} is below {cell.Json}"));
        });
    }
}
