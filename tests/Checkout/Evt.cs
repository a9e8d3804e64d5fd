using System.Diagnostics;
using System.Text.Json.Nodes;

namespace EvtCluster.Tests;

/// <summary>
/// Runs the built <c>evt</c> as a user would, from the checkout's root. EVT_EXECUTABLE names an installed one instead.
/// </summary>
internal static class Evt
{
    public static ProcessStartInfo StartInfo(params IEnumerable<string> arguments)
    {
        var output = new DirectoryInfo(AppContext.BaseDirectory);
        var executable = Environment.GetEnvironmentVariable("EVT_EXECUTABLE")
            ?? Path.Combine(Repository.Root, "src", "EvtCluster.Cli", "bin", output.Parent!.Name, output.Name, "evt");
        return new ProcessStartInfo(executable, arguments)
        {
            WorkingDirectory = Repository.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
    }

    public static Task<EvtRun> RunAsync(params IEnumerable<string> arguments) => RunAsync(StartInfo(arguments));

    public static async Task<EvtRun> RunAsync(ProcessStartInfo start, byte[]? input = null)
    {
        using var process = Process.Start(start)!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        using var stop = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        await process.StandardInput.BaseStream.WriteAsync(input ?? []);
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        return new EvtRun(process.ExitCode, await output, await error);
    }

    /// <summary>The JSON document of a run that must succeed.</summary>
    public static async Task<JsonNode> JsonAsync(params IEnumerable<string> arguments)
    {
        var run = await RunAsync([.. arguments, "--json"]);
        Assert.True(run.ExitCode == 0, run.Error);
        return JsonNode.Parse(run.Output)!;
    }
}

internal sealed record EvtRun(int ExitCode, string Output, string Error)
{
    /// <summary>Asserts exit 2 with one message that holds each of the words, and no stack trace.</summary>
    public void AssertRefused(params string[] words)
    {
        Assert.True(ExitCode == 2, $"Exit {ExitCode}: {Error}");
        Assert.Empty(Output);
        Assert.Single(Error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        Assert.All(words, word => Assert.Contains(word, Error, StringComparison.Ordinal));
    }
}
