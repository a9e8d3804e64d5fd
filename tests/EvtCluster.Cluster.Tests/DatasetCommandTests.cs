namespace EvtCluster.Cluster.Tests;

public sealed class DatasetCommandTests(SharedService shared) : IClassFixture<SharedService>
{
    [Fact]
    public async Task A_script_previews_a_correction_confirms_that_revision_and_takes_it_back()
    {
        using var folder = new ScratchFolder();
        const string Original = "date,A\n2020-01-02,10\n2020-01-03,1100\n";
        await shared.Service.Admin.CallAsync(
            "PUT", "datasets/d?values=prices", System.Text.Encoding.UTF8.GetBytes(Original));
        var seen = (string)(await shared.Service.Admin.GetAsync("datasets/d"))["revision"]!;
        var mended = folder.Write("mended.csv", "date,A\n2020-01-03,11");

        var preview = await RunAsync("correct", "d", mended, "--preview");
        var corrected = await RunAsync("correct", "d", mended, "--if-revision", seen);
        var late = await RunAsync("restore", "d", "1", "--if-revision", seen);
        await RunAsync("restore", "d", "1");
        await RunAsync("download", "d", "3", "--out", folder.File("d.csv"));

        Assert.Matches(@"A +2020-01-03 +1100 +11\n", preview.Output);
        Assert.StartsWith("d is at version 2", corrected.Output, StringComparison.Ordinal);
        late.AssertRefused("has changed since");
        Assert.Equal(Original, File.ReadAllText(folder.File("d.csv")));
    }

    private Task<EvtRun> RunAsync(params string[] arguments)
    {
        var start = Evt.StartInfo(["dataset", .. arguments, "--cluster", shared.Service.Url.ToString()]);
        start.Environment["EVT_KEY"] = ApiClient.AdminKey;
        return Evt.RunAsync(start);
    }
}
