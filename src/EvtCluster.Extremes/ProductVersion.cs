using System.Reflection;

namespace EvtCluster.Extremes;

internal static class ProductVersion
{
    /// <summary>The release, and the commit where the build knew it.</summary>
    public static string Text { get; } = typeof(ProductVersion).Assembly
        .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}
