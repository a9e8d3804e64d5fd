using System.Globalization;
using System.Text;
using EvtCluster.Extremes;
using EvtCluster.Server.Hosting;
using Microsoft.Playwright;

namespace EvtCluster.Cluster.Tests;

public sealed class PageTests
{
    private const string Script = "<script>alert(1)</script>";

    [Fact]
    public async Task An_analyst_goes_from_sign_in_to_a_download_and_hostile_names_stay_text()
    {
        using var folder = new ScratchFolder();
        await using var service = await TestService.StartAsync();
        await using var browser = await Browser.SignInAsync(
            service.Url, await service.Admin.KeyAsync("ana", "analyst"));
        var page = browser.Page;
        var prices = Encoding.UTF8.GetString(ApiClient.Prices(..))
            .Replace(",IBM,", $",{Script},", StringComparison.Ordinal)
            .Replace(",KO,", ",=1+1,", StringComparison.Ordinal);

        await browser.ShowsAsync("There is no portfolio yet", "empty");
        await browser.GoAsync("Upload data");
        await page.GetByLabel("File: CSV")
            .SetInputFilesAsync(folder.Write("prices.csv", "Closing prices\n\n" + prices));
        await page.GetByLabel("Its cells hold").SelectOptionAsync("prices");
        await page.GetByLabel("Name of the dataset").FillAsync("dow");
        await browser.PressAsync("Show how it is read");
        await browser.ShowsAsync("1990-12-31 to 2001-01-02", "upload");
        Assert.Empty(await service.Admin.ListAsync("datasets"));
        await browser.GoAsync("Save the dataset");
        await browser.ShowsAsync("Versions", "dataset");

        await browser.GoAsync("New portfolio on this data");
        await page.GetByLabel("Name", new() { Exact = true }).FillAsync("book");
        await page.GetByLabel("Positions").FillAsync("asset,exposure\nGEE,1");
        await browser.PressAsync("Save and fit");
        await browser.ShowsAsync("'GE'", "new-portfolio");
        await page.GetByLabel("Positions").FillAsync($"asset,exposure\n{Script},2000000\n=1+1,1500000\nGE,-1000000");
        await browser.GoAsync("Save and fit");
        await browser.ShowsAsync("No sweep with stress cells", "unswept");

        await browser.GoAsync("Start a next-block sweep");
        await browser.ShowsAsync("completed", "sweep");
        Assert.Contains("stress,max-stable", await browser.DownloadAsync("Download CSV"), StringComparison.Ordinal);
        var report = await browser.DownloadAsync("Download report");
        Assert.Contains("&lt;script&gt;alert(1)", report, StringComparison.Ordinal);
        Assert.DoesNotContain("<script", report, StringComparison.Ordinal);

        await browser.GoAsync("Open portfolio");
        await page.GetByLabel("Level").PressAsync("End");
        var farTail = (await service.Admin.GetAsync("portfolios/book/risk?levels=0.999"))["rows"]![0]!;
        await Assertions.Expect(page.Locator("#explored")).ToContainTextAsync(
            ((double)farTail["robustExpectedShortfall"]!).ToString("N0", CultureInfo.InvariantCulture));
        await browser.GoAsync("Dependence");
        await browser.ShowsAsync(Script);
        Assert.StartsWith(
            $"{Script},'=1+1,GE", await browser.DownloadAsync("Download 1,000 scenarios"), StringComparison.Ordinal);

        await browser.GoAsync("What if");
        await page.GetByLabel("Positions").FillAsync(
            (await page.GetByLabel("Positions").InputValueAsync())
                .Replace("00000", "000000", StringComparison.Ordinal));
        await browser.PressAsync("Compare");
        await browser.ShowsAsync("+900.0%", "what-if");

        await browser.GoAsync("Jobs");
        await page.GetByText("More options").First.ClickAsync();
        await page.GetByLabel("Device").SelectOptionAsync("gpu");
        await browser.GoAsync("Start the sweep");
        await browser.ShowsAsync("demands a GPU", "waiting");
        await browser.PressAsync("Cancel");
        await browser.ShowsAsync("cancelled");
        await browser.GoAsync("Sign out");
        await page.GotoAsync("/portfolios/book");
        await browser.ShowsAsync("API key");
        Assert.Empty(browser.Troubles);
    }

    [Fact]
    public async Task An_administrator_sees_the_demo_and_runs_the_cluster()
    {
        var broken = true;
        var engine = new ScriptedEngine((request, _) => Assert.False(broken && request.Delta == 7, "out of memory"));
        await using var service = await TestService.StartAsync(TestService.Usual with { ManagedEngine = engine });
        await using var browser = await Browser.SignInAsync(service.Url);
        await Demo.LoadAsync(service.Services, days: 5, TestContext.Current.CancellationToken);
        await service.Admin.UntilAsync("schedules/demo-nightly", schedule => schedule["lastRun"] is not null);

        await browser.Page.ReloadAsync();
        await browser.ShowsAsync("434,383", "portfolios");
        var alerts = await service.Admin.ListAsync("alerts");
        Assert.Equal(["warning"], alerts.Select(alert => (string?)alert!["kind"]).Distinct());
        Assert.Equal(6, (await service.Admin.GetAsync("portfolios/demo-firm/record"))["days"]!.AsArray().Count);
        await browser.GoAsync("demo-firm");
        await browser.ShowsAsync("Benefit of diversification", "roll-up");
        foreach (var (link, words) in new[]
        {
            ("demo-book", "stress ES of the week after 2001-01-02"),
            ("Positions", "The positions changed on"),
            ("Why it changed", "Positions: the new book"),
            ("Record", "of the last 5 forecasts"),
            ("What if", "Russian default"),
            ("Tail fit", "Anderson-Darling"),
            ("Dependence", "worst case"),
            ("Contributions", "Total"),
            ("Backtest", "Kupiec"),
            ("Runs", "548,110"),
            ("Jobs", "Calibration"),
            ("Settings", "Limits"),
            ("Data", "demo-dow30"),
        })
        {
            await browser.GoAsync(link);
            await browser.ShowsAsync(words, link.ToLowerInvariant().Replace(' ', '-'));
        }

        var failing = await service.Admin.StartAsync("demo-book", Grids.Trained(7));
        await browser.GoAsync("Cluster");
        await browser.ShowsAsync("out of memory", "cluster");
        broken = false;
        await browser.GoAsync("Retry");
        await service.Admin.EndedAsync(failing);

        await browser.GoAsync("Jobs");
        await browser.ShowsAsync("schedule demo-nightly", "all-jobs");
        await browser.GoAsync("Schedules");
        await browser.PressAsync("Pause");
        await browser.ShowsAsync("paused", "schedules");
        await browser.GoAsync("Keys");
        await browser.Page.GetByLabel("Name").FillAsync("visitor");
        await browser.PressAsync("Create key");
        await browser.ShowsAsync("evt_", "keys");
        await browser.PressAsync("Revoke");
        await browser.ShowsAsync("revoked");
        await browser.GoAsync("Changes");
        await browser.ShowsAsync("schedule.pause", "changes");

        await browser.GoAsync("Cluster");
        await browser.GoAsync("Orleans dashboard");
        await Assertions.Expect(browser.Page.Locator("body")).ToContainTextAsync("Total Activations");
        await Assertions.Expect(browser.Page.Locator("body")).ToContainTextAsync("Active Silos1");
        await browser.SaveAsync("orleans-1280");
        Assert.Empty(browser.Troubles);
    }

    [Fact]
    public async Task The_pages_hold_200_portfolios_and_500_assets()
    {
        await using var service = await TestService.StartAsync();
        await using var browser = await Browser.SignInAsync(service.Url);
        var random = new SeededRandom(7);
        string[] assets = [.. Enumerable.Range(0, 500).Select(index => $"Asset {index}")];
        var rows = Enumerable.Range(0, 300).Select(_ => random.NextNormal())
            .Select(market =>
                string.Join(
                    ',',
                    assets.Select(_ => (market + random.NextNormal()).ToString("F3", CultureInfo.InvariantCulture))));
        await service.Admin.CallAsync(
            "PUT",
            "datasets/wide?values=pnl",
            Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend(string.Join(',', assets)))));
        var positions = assets.ToDictionary(name => name, _ => 1000);
        await service.Admin.CallAsync(
            "PUT", "portfolios/all", new { dataset = "wide", positions, joint = new { steps = 20 } });
        await Task.WhenAll(assets[..199].Select(
            (asset, index) => service.Admin.CallAsync(
                "PUT", $"portfolios/single-{index}", new { dataset = "wide", column = asset })));

        await browser.Page.ReloadAsync();
        await browser.ShowsAsync("single-198", "many-portfolios");
        await browser.Page.GetByLabel("Find a portfolio").FillAsync("single-19");
        await Assertions.Expect(browser.Page.Locator("tbody tr:visible")).ToHaveCountAsync(10);
        foreach (var (tab, words) in new[]
        {
            ("", "500 position"),
            ("/dependence", "Tail dependence"),
            ("/contributions", "Asset 499"),
        })
        {
            var response = await browser.Page.GotoAsync($"/portfolios/all{tab}");
            await browser.ShowsAsync(words, $"many-assets{tab.Replace('/', '-')}");
            Assert.InRange((await response!.BodyAsync()).Length, 0, 500_000);
        }

        Assert.Empty(browser.Troubles);
    }
}
