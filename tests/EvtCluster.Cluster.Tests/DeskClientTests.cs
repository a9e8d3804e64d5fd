namespace EvtCluster.Cluster.Tests;

/// <summary>The example of a desk's own program, as a process of its own.</summary>
public sealed class DeskClientTests
{
    [Fact]
    public async Task An_orleans_client_reads_a_portfolio_over_mutual_tls_and_a_stranger_cannot()
    {
        using var member = new ScratchFolder();
        using var stranger = new ScratchFolder();
        Certificates.WriteTo(member.Root);
        Certificates.WriteTo(stranger.Root);
        // The stranger trusts the cluster, so it is the cluster that must do the refusing.
        File.Copy(member.File("ca.crt"), stranger.File("ca.crt"), overwrite: true);
        var gateway = EvtProcess.FreePort();
        using var service = EvtProcess.Serve(
            ApiClient.AdminKey,
            $"--store={member.File("store.db")}",
            $"--gateway-port={gateway}",
            $"--tls-cert={member.File("tls.crt")}",
            $"--tls-key={member.File("tls.key")}",
            $"--tls-ca={member.File("ca.crt")}");
        using var api = new ApiClient(await service.UrlAsync());
        await api.PutBookAsync("book", SampleBook.Exposures);
        var hash = ((string)(await api.GetAsync("portfolios/book"))["snapshot"]!["data"]!["hash"]!)[..12];

        var run = await RunAsync($"127.0.0.1:{gateway}", "book", member.Root);

        Assert.True(run.ExitCode == 0, run.Error);
        // SciPy's figures for the sample book. All three are proportional to the book's size.
        Assert.Equal(
            $"""
            book: long-run VaR 434383, ES 548110, worst-case ES 689513, on data {hash}
            half the book: long-run VaR 217191, ES 274055, worst-case ES 344756, on data {hash}

            """,
            run.Output);
        Assert.Contains(
            "no portfolio 'other'",
            (await RunAsync($"127.0.0.1:{gateway}", "other", member.Root)).Error,
            StringComparison.Ordinal);
        Assert.Empty((await RunAsync($"127.0.0.1:{gateway}", "book", stranger.Root)).Output);
    }

    [Fact]
    public async Task Orleans_ports_do_not_leave_loopback_without_tls()
    {
        using var folder = new ScratchFolder();

        // An address for documentation. The refusal comes before anything is bound or sent.
        var run = await Evt.RunAsync(
            "serve", "--urls", "http://127.0.0.1:0", "--store", folder.File("store.db"), "--advertise", "192.0.2.1");

        run.AssertRefused("--tls-cert", "--allow-plaintext");
    }

    private static Task<EvtRun> RunAsync(params string[] arguments)
    {
        var start = Evt.StartInfo(arguments);
        var output = new DirectoryInfo(AppContext.BaseDirectory);
        start.FileName = Path.Combine(
            Repository.Root, "examples", "DeskClient", "bin", output.Parent!.Name, output.Name, "DeskClient");
        return Evt.RunAsync(start);
    }
}
