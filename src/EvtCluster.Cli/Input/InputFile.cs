using EvtCluster.Extremes;

namespace EvtCluster.Cli.Input;

/// <summary>Opens a file that the user named; "-" is standard input.</summary>
internal static class InputFile
{
    public const string StandardInput = "-";

    /// <param name="read">Takes the content and the name to use in messages.</param>
    public static T Read<T>(string path, Func<Stream, string, T> read)
    {
        using var stream = Open(path);
        return read(stream, NameOf(path));
    }

    public static string NameOf(string path) => path == StandardInput ? "standard input" : path;

    private static Stream Open(string path)
    {
        try
        {
            // Excel keeps the file that it shows open for writing.
            return path == StandardInput ? Console.OpenStandardInput() : File.Open(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(
                $"There is no file '{path}'. Check the path, which starts from {Environment.CurrentDirectory}.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Directory.Exists(path)
                ? $"'{path}' is a folder. Name the files in it, such as {Path.Combine(path, "*.csv")}."
                : $"Cannot read '{path}': {fault.Message} Check its permissions.");
        }
    }
}
