namespace EvtCluster.Tests;

internal static class Prerequisite
{
    /// <summary>A program that the test needs. Without it the test is skipped, except in CI, where it fails.</summary>
    public static string Program(string name, params IEnumerable<string> moreFolders)
    {
        var path = moreFolders.Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.False(path is null && Environment.GetEnvironmentVariable("CI") == "true", $"CI must install {name}.");
        Assert.SkipWhen(path is null, $"{name} is not installed.");
        return path;
    }
}
