using System.Text;
using EvtCluster.Extremes;

namespace EvtCluster.Cli.Shell;

/// <summary>Writes a result file whole or not at all, so that a failure leaves the earlier file as it was.</summary>
internal static class OutputFile
{
    public static void Write(string path, string text) => Write(path, writer => writer.Write(text));

    public static void Write(string path, byte[] bytes) => Replace(path, draft => File.WriteAllBytes(draft, bytes));

    public static void Write(string path, Action<TextWriter> write) => Replace(path, draft =>
    {
        using var writer = new StreamWriter(draft, append: false, new UTF8Encoding(false)) { NewLine = "\n" };
        write(writer);
    });

    private static void Replace(string path, Action<string> writeDraft)
    {
        Check(path);
        var draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            writeDraft(draft);
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write '{path}': {fault.Message} Choose another path.");
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>Refuses an impossible path before long work is done for it.</summary>
    public static void Check(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path)
            || Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal))
        {
            throw new InputException($"Cannot write '{path}': it is not an ordinary file. Give a file name.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException(
                $"Cannot write '{path}': its folder does not exist. Create the folder or choose another path.");
        }
    }
}
