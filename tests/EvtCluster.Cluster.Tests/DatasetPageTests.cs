using System.Text;
using Microsoft.Playwright;

namespace EvtCluster.Cluster.Tests;

public sealed class DatasetPageTests
{
    [Fact]
    public async Task A_price_is_corrected_after_a_preview_and_replacing_and_deleting_ask_first()
    {
        using var folder = new ScratchFolder();
        await using var service = await TestService.StartAsync();
        var api = service.Admin;
        await api.PutBookAsync("dow", rows: 300);
        await using var browser = await Browser.SignInAsync(service.Url);
        List<string> questions = [];
        browser.Page.Dialog += (_, dialog) => questions.Add(dialog.Message);
        await browser.Page.GotoAsync("/data/dow");

        await ChooseAsync("mended.csv", "date,IBM\n1991-01-03,55.5");
        await browser.ShowsAsync("1 stored value(s) would change, and 1 portfolio(s) would refit", "correction");
        await browser.ShowsAsync("split");
        Assert.Single((await api.GetAsync("datasets/dow"))["versions"]!.AsArray());
        await browser.PressAsync("Correct 1 value(s)");
        await browser.ShowsAsync("correction, mended.csv");
        Assert.DoesNotContain(",55.5,", await browser.DownloadAsync("Download"), StringComparison.Ordinal);

        await browser.GoAsync("Restore…");
        await browser.ShowsAsync("55.5", "restore");
        await browser.GoAsync("Restore version 1");
        await browser.ShowsAsync("restoring version 1", "versions");

        Assert.Empty(questions);
        await ChooseAsync("short.csv", Encoding.UTF8.GetString(ApiClient.Prices(..280)));
        await browser.PressAsync("Replace the data");
        await browser.ShowsAsync("upload, short.csv");
        await api.CallAsync("DELETE", "portfolios/dow");
        await browser.Page.ReloadAsync();
        await browser.GoAsync("Delete");

        Assert.Equal(["Replace all", "Delete dow "], questions.Select(question => question[..11]));
        Assert.Empty(await api.ListAsync("datasets"));
        Assert.Empty(browser.Troubles);

        async Task ChooseAsync(string name, string text)
        {
            await browser.Page.GetByLabel("File: CSV").SetInputFilesAsync(folder.Write(name, text));
            await browser.PressAsync("Show how it is read");
            await Assertions.Expect(browser.Control("Replace the data")).ToBeVisibleAsync();
        }
    }
}
