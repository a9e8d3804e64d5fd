using System.Globalization;

namespace EvtCluster.Tests;

/// <summary>Where tests find the checkout's files.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string Sample(string name) => Path.Combine(Root, "samples", name);

    /// <summary>A data set that may not be redistributed. The test is skipped where the file is absent.</summary>
    public static string OutsideData(string name)
    {
        var folder = Environment.GetEnvironmentVariable("EVT_OUTSIDE_DATA")
            ?? Path.Combine(Root, "..", "shared", "data");
        var path = Path.GetFullPath(Path.Combine(folder, name));
        Assert.SkipUnless(
            File.Exists(path), $"{name} is not redistributable; set EVT_OUTSIDE_DATA to a folder that holds it.");
        return path;
    }

    /// <summary>One column of a clean CSV file, read without the product's reader.</summary>
    public static double[] Column(string path, int index) =>
        [.. File.ReadLines(path).Skip(1)
            .Select(line => double.Parse(line.Split(',')[index], CultureInfo.InvariantCulture))];

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EvtCluster.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
