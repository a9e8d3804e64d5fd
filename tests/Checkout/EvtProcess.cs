using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace EvtCluster.Tests;

/// <summary>An <c>evt</c> that runs beside the test, and is killed with it.</summary>
internal sealed class EvtProcess : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();

    public EvtProcess(ProcessStartInfo start)
    {
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    /// <summary>Standard output and error so far.</summary>
    public string Text => string.Join('\n', lines);

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>
    /// Starts <c>evt serve</c> on a free loopback port; <see cref="UrlAsync"/> waits until it listens.
    /// </summary>
    public static EvtProcess Serve(string? adminKey, params IEnumerable<string> arguments)
    {
        var start = Evt.StartInfo(["serve", "--urls", "http://127.0.0.1:0", .. arguments]);
        start.Environment["EVT_ADMIN_KEY"] = adminKey;
        return new EvtProcess(start);
    }

    public async Task<Uri> UrlAsync() => new((await SaysAsync(@"Listening on (\S+)")).Groups[1].Value);

    public async Task<Match> SaysAsync(string pattern)
    {
        await Eventually.TrueAsync(() => process.HasExited || Regex.IsMatch(Text, pattern));
        await (process.HasExited ? process.WaitForExitAsync() : Task.CompletedTask);
        var said = Regex.Match(Text, pattern);
        Assert.True(said.Success, $"evt ended without saying /{pattern}/:\n{Text}");
        return said;
    }

    /// <summary>As kill -9.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    /// <param name="signal">Such as TERM or INT.</param>
    public Task<int> SignalAsync(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var kill = Process.Start(
            "sh", ["-c", $"kill -s {signal} {process.Id.ToString(CultureInfo.InvariantCulture)}"]);
        return ExitCodeAsync();
    }

    public async Task<int> ExitCodeAsync()
    {
        await Eventually.TrueAsync(() => process.HasExited);
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"evt {string.Join(' ', process.StartInfo.ArgumentList)}\n{Text}");
        process.Dispose();
    }
}
