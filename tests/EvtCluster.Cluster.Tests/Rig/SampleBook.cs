using System.Globalization;

namespace EvtCluster.Cluster.Tests;

/// <summary>The sample long/short book, read without the product's reader.</summary>
internal static class SampleBook
{
    public static Dictionary<string, double> Exposures { get; } = File.ReadLines(Repository.Sample("dow30-book.csv"))
        .Skip(1)
        .Select(line => line.Split(','))
        .ToDictionary(line => line[0], line => double.Parse(line[1], CultureInfo.InvariantCulture));

    public static byte[] Rates => File.ReadAllBytes(Repository.Sample("made-up-rates.csv"));
}
