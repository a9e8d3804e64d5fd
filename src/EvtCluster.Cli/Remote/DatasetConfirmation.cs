using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Grains.Datasets;
using EvtCluster.Server.Pages;

namespace EvtCluster.Cli.Remote;

/// <summary>Shows a person at a terminal what a change would do, and asks. A script is never asked.</summary>
internal sealed class DatasetConfirmation(RemoteCall call)
{
    private static readonly Flag Preview = new(
        "preview", "Show what would change, and change nothing.", IsSwitch: true);

    public static Flag Yes { get; } = new("yes", "Do not ask first. Only a terminal is ever asked.", IsSwitch: true);

    public static Flag[] Flags => [Preview, Yes, RemoteGroup.Revision];

    public bool IsPreviewOnly { get; } = call.Take(Preview.Name) is not null;

    public bool Asks { get; } = call.Take(Yes.Name) is null
        && !Console.IsInputRedirected
        && !Console.IsErrorRedirected
        && !call.Parsed.GetValue(Terminal.Json);

    /// <returns>Whether to make the change.</returns>
    public async Task<bool> AgreesAsync(Func<Task<JsonNode>> preview)
    {
        if (IsPreviewOnly)
        {
            call.Print<DatasetPreview>(await preview(), Describe);
            return false;
        }

        if (Asks && (await preview()).Deserialize<DatasetPreview>(EvtJson.Options) is { After: not null } effect)
        {
            using var text = new StringWriter { NewLine = "\n" };
            Describe(text, effect);
            Require($"{text}Go on?", effect.Revision);
        }

        return true;
    }

    /// <summary>Asks, and binds the change to the revision that the question was about.</summary>
    public void Require(string question, string revision)
    {
        Console.Error.Write($"{Terminal.Printable(question)} [y/N] ");
        if (Console.ReadLine()?.Trim().ToLowerInvariant() is not ("y" or "yes"))
        {
            throw new InputException("Nothing was changed, since the answer was not yes.");
        }

        call.Client.RequireRevision(revision);
    }

    private static void Describe(TextWriter output, DatasetPreview preview)
    {
        output.WriteLine(DatasetPreviewView.Summary(preview));
        foreach (var table in DatasetPreviewView.Tables(preview))
        {
            output.WriteLine($"\n{table.Title}");
            output.WriteTable(table.Header, table.Rows.Select(row => Array.ConvertAll(row, entry => entry.Text)));
        }

        output.WriteWarnings(DatasetPreviewView.NewWarnings(preview));
    }
}
