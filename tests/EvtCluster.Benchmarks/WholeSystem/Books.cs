using System.Text;
using EvtCluster.Extremes;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>What the whole-system studies are run on.</summary>
internal static class Books
{
    public static Dictionary<string, double> Sample(double multiple = 1) =>
        File.ReadLines(Repository.Sample("dow30-book.csv")).Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(cells => cells[0], cells => multiple * double.Parse(cells[1], null));

    /// <summary>So many trained cells, and no other.</summary>
    public static object Grid(int cells, double largestDelta) => new
    {
        levels = new[] { 0.99 },
        deltas = Enumerable.Range(1, cells).Select(step => largestDelta * step / cells),
        adversaries = new[] { "max-stable" },
        orders = Array.Empty<double>(),
    };

    /// <summary>
    /// Files of returns with a market factor, ten sector factors and heavy tails, and of positions in all of them.
    /// </summary>
    public static string[] Simulated(ScratchFolder folder, int positions, int days)
    {
        var random = new SeededRandom(SeededRandom.DefaultSeed);
        var names = Enumerable.Range(1, positions).Select(asset => $"A{asset}").ToArray();
        var text = new StringBuilder($"date,{string.Join(',', names)}\n");
        for (var day = 0; day < days; day++)
        {
            double[] factors = [.. Enumerable.Range(0, 11).Select(_ => StudentT4())];
            var returns = names.Select((_, asset) => $"{0.006 * (factors[10] + factors[asset % 10] + StudentT4()):F5}");
            var weekday = new DateOnly(1700, 1, 4).AddDays((7 * (day / 5)) + (day % 5));
            text.AppendJoin(',', returns.Prepend($"{weekday:O}")).Append('\n');
        }

        var book = "asset,exposure\n" + string.Concat(names.Select(name => $"{name},1000000\n"));
        return
        [
            folder.Write("returns.csv", text.ToString()),
            "--values",
            "returns",
            "--positions",
            folder.Write("book.csv", book),
        ];

        double StudentT4() =>
            random.NextNormal() / Math.Sqrt((random.NextExponential() + random.NextExponential()) / 2);
    }
}
