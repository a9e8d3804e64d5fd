using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static EvtCluster.Cluster.Tests.Shown;

namespace EvtCluster.Cluster.Tests;

/// <summary>A risk manager's work, in a real browser.</summary>
public sealed class MorningTests(SharedService shared) : IClassFixture<SharedService>
{
    private const int Today = 1500;

    private static readonly string[] Assets = ["IBM", "GE", "KO"];
    private static readonly object AnyAge = new { dataAgeDays = 100_000 };

    private ApiClient Api => shared.Service.Admin;

    [Fact]
    public async Task A_wrong_price_is_told_found_and_corrected_and_then_a_hedge_is_tried_and_the_workbook_taken()
    {
        using var folder = new ScratchFolder();
        using var listener = new WebhookListener();
        await PutAsync("equities", rows: Today);
        var secret = (string)(await Api.CallAsync("PUT", "webhooks/chat", new { url = listener.Url }))["secret"]!;
        await using var browser = await Browser.SignInAsync(shared.Service.Url, await Api.KeyAsync("ana", "analyst"));
        var page = browser.Page;
        var right = Encoding.UTF8.GetString(SamplePrices.Csv([Today], Assets));
        var price = SamplePrices.Price("IBM", Today);
        var wrong = right.Replace($",{SamplePrices.Number(price)},", $",{SamplePrices.Number(price / 10)},");

        await OpenAsync("Settings");
        await page.GetByLabel("Forecast ES").FillAsync("560,000");
        await browser.GoAsync("Save and fit");
        await browser.ShowsAsync("of 560,000 on the 99% forecast ES", "morning-1-yesterday");

        await UploadAsync(wrong, "Append these rows", "morning-2-upload");
        var told = await listener.UntilAsync(request => request.Is("alert.raised", "breach"));
        Assert.True(told.IsSignedWith(secret));
        Assert.Contains("560,000", (string?)told.Json["text"], StringComparison.Ordinal);
        await browser.GoAsync("Portfolios");
        await browser.ShowsAsync("breach", "morning-3-list");

        await page.GotoAsync("/alerts");
        await page.GetByLabel("Comment").FillAsync("Checking IBM's price");
        await browser.ShowsAsync("against a limit of 560,000", "morning-4-alerts");
        await browser.PressAsync("Acknowledge");
        await browser.ShowsAsync("acknowledged");
        await OpenAsync("Why it changed");
        await browser.ShowsAsync("The line that moved most is IBM", "morning-5-why");

        await UploadAsync(right, "Correct 1 value(s)", "morning-6-correction");
        await listener.UntilAsync(request => request.Is("alert.cleared", "breach"));
        await OpenAsync("Alerts");
        await browser.ShowsAsync("acknowledged by ana", "morning-7-cleared");
        await browser.GoAsync("Record");
        await browser.ShowsAsync("On corrected data", "morning-8-record");

        // The same prices without the wrong one ever having been there.
        await PutAsync("clean", rows: Today + 1);
        var clean = await Api.GetAsync("portfolios/clean/forecast");
        await browser.GoAsync("Summary");
        await browser.ShowsAsync(Amount(clean["rows"]![0]!["expectedShortfall"]), "morning-9-summary");
        await Assertions.Expect(page.Locator(".badge.bad")).ToHaveCountAsync(0);

        var hedge = (await Api.GetAsync("portfolios/clean/hedges"))["hedges"]!.AsArray()
            .Single(one => (string?)one!["name"] == "IBM")!;
        await browser.GoAsync("What if");
        await browser.GoAsync("Try the hedge in IBM");
        await browser.ShowsAsync("Save as the book", "morning-10-hedge");
        var tried = await page.Locator("#compared tbody tr").Nth(1).Locator("td").Nth(2).InnerTextAsync();
        Assert.Equal((double)hedge["expectedShortfall"]!, double.Parse(tried, CultureInfo.InvariantCulture), 2.0);

        var download = await page.RunAndWaitForDownloadAsync(() => browser.PressAsync("Workbook"));
        var sheets = Sheets(File.ReadAllBytes(await download.PathAsync()));
        Assert.Equal(clean.First(), (double)sheets["Summary"].Row("1. ES")[1]!, 1e-6);
        Assert.Contains(sheets["Alerts and runs"], row => row.Contains("ana: Checking IBM's price"));
        Assert.Empty(browser.Troubles);

        async Task OpenAsync(string tab)
        {
            await page.GotoAsync("/portfolios/equities");
            await browser.GoAsync(tab);
        }

        async Task UploadAsync(string rows, string button, string picture)
        {
            await page.GotoAsync("/data/equities");
            await page.GetByLabel("File: CSV").SetInputFilesAsync(folder.Write("today.csv", rows));
            await browser.PressAsync("Show how it is read");
            await browser.ShowsAsync(button, picture);
            await browser.ReloadsAsync(button);
        }
    }

    [Fact]
    public async Task A_real_book_is_shown_before_it_is_saved_and_a_conflict_keeps_both_peoples_changes()
    {
        await Api.CallAsync("PUT", "datasets/dow?values=prices", ApiClient.Prices(^600..));
        await Api.CallAsync("PUT", "datasets/rates?values=prices", SampleBook.Rates);
        await Api.CallAsync(
            "PUT",
            "portfolios/fund",
            new { dataset = "dow", column = "GE", @base = "USD", fx = "rates", limits = AnyAge });
        await using var browser = await Browser.SignInAsync(shared.Service.Url);
        var page = browser.Page;

        await page.GotoAsync("/portfolios/fund/positions");
        await page.GetByLabel("File: CSV").SetInputFilesAsync(Repository.Sample("fund-book.csv"));
        await browser.PressAsync("Show how it is read");

        // 60 million yen are owed, at 110 to the dollar.
        await browser.ShowsAsync("-545,455", "positions-preview");
        Assert.Null((await DefinitionAsync())["lines"]);
        await browser.ReloadsAsync("Save these positions");
        var lines = (await DefinitionAsync())["lines"]!.ToJsonString();
        Assert.Contains("yen-loan", lines, StringComparison.Ordinal);

        await browser.GoAsync("Settings");
        await page.GetByLabel("Forecast ES").FillAsync("1.5m");
        await Api.CallAsync("PATCH", "portfolios/fund", new { limits = new { forecastValueAtRisk = 700_000 } });
        var sent = await page.RunAndWaitForRequestAsync(
            () => browser.PressAsync("Save and fit"), request => request.Method == "POST");
        await browser.ShowsAsync("\"Forecast VaR\" is now \"700,000\"", "conflict");
        Assert.Contains("if-match", sent.Headers.Keys);
        Assert.Null((await DefinitionAsync())["limits"]!["forecastExpectedShortfall"]);
        await Assertions.Expect(page.GetByLabel("Forecast ES")).ToHaveValueAsync("1.5m");

        await browser.GoAsync("Save and fit");
        var saved = await DefinitionAsync();
        Assert.Equal(1.5e6, (double)saved["limits"]!["forecastExpectedShortfall"]!);
        Assert.Equal(700_000, (double)saved["limits"]!["forecastValueAtRisk"]!);
        Assert.Equal(lines, saved["lines"]!.ToJsonString());
        Assert.Empty(browser.Troubles);

        async Task<JsonNode> DefinitionAsync() => (await Api.GetAsync("portfolios/fund"))["definition"]!;
    }

    private async Task PutAsync(string name, int rows)
    {
        await Api.CallAsync(
            "PUT", $"datasets/{name}?values=prices", SamplePrices.Csv(Enumerable.Range(0, rows), Assets));
        await Api.CallAsync(
            "PUT",
            $"portfolios/{name}",
            new { dataset = name, positions = ApiClient.SmallBook, unit = "USD", limits = AnyAge });
    }
}
