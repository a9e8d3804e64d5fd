using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace EvtCluster.Cluster.Tests;

/// <summary>Jobs, schedules and webhooks as people meet them, in a browser and a terminal.</summary>
[Collection(nameof(JobRig))]
public sealed class JobPageTests(JobRig rig)
{
    private ApiClient Api => rig.Service.Admin;

    [Fact]
    public async Task The_pages_start_a_job_show_a_schedules_next_nights_and_list_a_webhooks_deliveries()
    {
        using var listener = new WebhookListener { Status = 500 };
        await using var browser = await Browser.SignInAsync(rig.Service.Url);
        var page = browser.Page;

        await page.GotoAsync("/portfolios/book/jobs");
        await browser.ShowsAsync("Joint backtest", "job-forms");
        await browser.GoAsync("Start the joint backtest");
        await browser.ShowsAsync("Kupiec", "joint-backtest-job");

        await page.GotoAsync("/schedules");
        await FillAsync(("name", "leap"), ("cron", "30 2 29 2 MON"), ("zone", "Asia/Tokyo"));
        await browser.GoAsync("Add schedule");
        await browser.ShowsAsync("Mon 2044-02-29 02:30 +09:00", "schedule");
        await browser.ShowsAsync("In crontab either is enough");

        await page.GotoAsync("/webhooks");
        await FillAsync(("name", "chat"), ("url", listener.Url), ("portfolios", "none"));
        await browser.PressAsync("Add webhook");
        await browser.ShowsAsync("whsec_", "webhook-secret");
        var secret = Regex.Match(await page.InnerTextAsync("main"), @"whsec_\S+").Value;
        // The service is shared, so the page may list other tests' webhooks too.
        await page.Locator("tr", new() { HasText = "chat" }).GetByText("Send a test").PressAsync("Enter");
        await browser.ShowsAsync("500 Internal Server Error");
        listener.Status = 204;
        await Assertions.Expect(page.Locator("#deliveries tr", new() { HasText = "webhook chat" }))
            .ToContainTextAsync("204 No Content");
        await browser.ShowsAsync("204 No Content", "webhook-deliveries");

        Assert.All(listener.Requests, request => Assert.True(request.IsSignedWith(secret)));
        Assert.Empty(browser.Troubles);

        async Task FillAsync(params (string Name, string Text)[] fields)
        {
            foreach (var (name, text) in fields)
            {
                await page.FillAsync($"main input[name={name}]", text);
            }
        }
    }

    [Fact]
    public async Task The_commands_carry_the_filter_the_rule_for_days_and_a_webhooks_kinds()
    {
        using var listener = new WebhookListener();

        var saved = await RunAsync(
            "schedule", "put", "typed", "--portfolio", "book", "--cron", "0 2 29 2 MON", "--days", "either",
            "--filter", "--joint-backtest");
        var sweep = await RunAsync("job", "sweep", "book", "--filter", "--adversaries", "unconstrained", "--wait");
        var webhook = await RunAsync("webhook", "put", "typed", "--url", listener.Url, "--kinds", "stale-data");

        Assert.Contains("next-block sweep, next-block joint backtest", saved, StringComparison.Ordinal);
        Assert.Equal(5, Regex.Count(saved, @"(Mon \d{4}-02-\d\d|-02-29) 02:00"));
        Assert.Matches("(?s)Next-block sweep .* completed.*the next block", sweep);
        Assert.Contains("whsec_", webhook, StringComparison.Ordinal);
        Assert.Equal("stale-data", (string?)(await Api.GetAsync("webhooks/typed"))["kinds"]![0]);
        await Api.CallAsync("DELETE", "webhooks/typed");
        await Api.CallAsync("DELETE", "schedules/typed");
    }

    private async Task<string> RunAsync(params string[] arguments)
    {
        var start = Evt.StartInfo([.. arguments, "--cluster", $"{rig.Service.Url}"]);
        start.Environment["EVT_KEY"] = ApiClient.AdminKey;
        var run = await Evt.RunAsync(start);
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Output;
    }
}
