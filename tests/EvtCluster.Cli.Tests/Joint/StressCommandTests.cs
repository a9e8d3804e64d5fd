namespace EvtCluster.Cli.Tests.Joint;

public sealed class StressCommandTests
{
    private static readonly string[] Stress = ["joint", "stress", "samples/sector-model.json"];

    [Fact]
    public async Task The_written_model_has_the_value_that_was_reported()
    {
        using var folder = new ScratchFolder();
        var cell = await Evt.JsonAsync(
            [.. Stress, "--adversary", "max-stable", "--delta", "0.02", "--out", folder.File("worst.json")]);

        var again = await Evt.JsonAsync("joint", "stress", folder.File("worst.json"), "--delta", "0", "--seed", "2");

        Assert.Equal("max-stable", (string?)cell["adversary"]);
        Assert.InRange((double)cell["value"]!, (double)cell["nominal"]! + 0.06, (double)cell["ceiling"]!);
        Assert.Equal((double)cell["value"]!, (double)again["nominal"]!, 6 * (double)cell["standardError"]!);
    }

    [Fact]
    public async Task Narrower_vectors_give_the_same_digits()
    {
        string[] arguments = [.. Stress, "--adversary", "fixed-margins", "--delta", "0.02", "--json"];
        var narrow = Evt.StartInfo(arguments);
        narrow.Environment["DOTNET_EnableAVX512"] = "0";
        narrow.Environment["DOTNET_PreferredVectorBitWidth"] = "128";

        var (usual, other) = (await Evt.RunAsync(arguments), await Evt.RunAsync(narrow));

        Assert.Contains("\"value\"", usual.Output, StringComparison.Ordinal);
        Assert.Equal(usual.Output, other.Output);
    }

    [Theory]
    [InlineData("--delta -1", "--delta")]
    [InlineData("--level 0.95", "0.005, 0.02")]
    [InlineData("--delta 1 --level 95", "--level")]
    [InlineData("--delta 1 --adversary nature", "fixed-margins")]
    [InlineData("--delta 1 --on-generator", "--engine torch")]
    [InlineData("--delta 1 --engine torch --on-generator", "no generator")]
    [InlineData("--delta 1 --adversary unconstrained --out worst.json", "not max-stable")]
    public async Task Bad_options_are_refused(string options, string words) =>
        (await Evt.RunAsync([.. Stress, .. options.Split(' ')])).AssertRefused(words);

    [Fact]
    public async Task Without_a_working_libtorch_the_cause_is_given_and_the_managed_engine_runs()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The loader's words are those of Linux.");
        using var folder = new ScratchFolder();
        foreach (var file in Directory.GetFiles(Path.GetDirectoryName(Evt.StartInfo().FileName)!))
        {
            File.Copy(file, folder.File(Path.GetFileName(file)));
        }

        Task<EvtRun> RunCopy(string engine)
        {
            var start = Evt.StartInfo([.. Stress, "--delta", "0.02", "--engine", engine]);
            start.FileName = folder.File("evt");
            return Evt.RunAsync(start);
        }

        var missing = await RunCopy("torch");
        folder.Write("libtorch_cpu.so", new string('x', 4096));
        var (damaged, managed) = (await RunCopy("torch"), await RunCopy("managed"));

        Assert.Equal((1, 1, 0), (missing.ExitCode, damaged.ExitCode, managed.ExitCode));
        Assert.Contains("libtorch_cpu.so is not under", missing.Error, StringComparison.Ordinal);
        Assert.Contains("invalid ELF header", damaged.Error, StringComparison.Ordinal);
    }
}
