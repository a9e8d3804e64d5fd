using System.Globalization;
using BenchmarkDotNet.Attributes;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Benchmarks;

/// <summary>Loading a CSV file of 500 assets' prices.</summary>
[MemoryDiagnoser]
public class TableBenchmarks
{
    private const int Assets = 500;
    private byte[] file = [];

    [Params(10_000, 100_000)]
    public int Days { get; set; }

    [GlobalSetup]
    public void WriteFile()
    {
        var random = new SeededRandom(SeededRandom.DefaultSeed);
        using var content = new MemoryStream();
        using var writer = new StreamWriter(content);
        writer.WriteLine($"date,{string.Join(',', Enumerable.Range(1, Assets).Select(asset => $"A{asset}"))}");
        for (var day = 0; day < Days; day++)
        {
            var prices = Enumerable.Range(0, Assets)
                .Select(_ => (100 + random.NextNormal()).ToString("F2", CultureInfo.InvariantCulture));
            writer.WriteLine($"{new DateOnly(1750, 1, 1).AddDays(day):O},{string.Join(',', prices)}");
        }

        writer.Flush();
        file = content.ToArray();
    }

    [Benchmark]
    public Table Read() => TableReader.Read(new MemoryStream(file), "prices.csv");
}
