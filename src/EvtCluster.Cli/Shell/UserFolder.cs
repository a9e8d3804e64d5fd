using System.Runtime;

namespace EvtCluster.Cli.Shell;

/// <summary>Where <c>evt</c> keeps what belongs to this user.</summary>
internal static class UserFolder
{
    /// <summary>Null for a user without a home.</summary>
    public static string? Location =>
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify)
            is { Length: > 0 } home ? Path.Combine(home, "evtcluster") : null;

    /// <summary>
    /// Has the runtime note which methods a command compiles, and compile them on another core when it next starts.
    /// </summary>
    public static void ProfileStart(string command)
    {
        try
        {
            if (Location is { } folder)
            {
                ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(Path.Combine(folder, "startup")).FullName);
                ProfileOptimization.StartProfile(command);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // With a read-only home the command only starts a little slower.
        }
    }
}
