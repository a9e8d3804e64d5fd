using System.Net;
using System.Text;
using EvtCluster.Extremes;
using EvtCluster.Server.Access.SignOn;
using EvtCluster.Server.Hosting;
using Microsoft.IdentityModel.Tokens;
using Microsoft.Playwright;

namespace EvtCluster.Cluster.Tests;

/// <summary>A service as a bank runs it: with an issuer, and under a path prefix.</summary>
public sealed class BankService : IAsyncLifetime
{
    internal TestIssuer Issuer { get; private set; } = null!;

    internal TestService Service { get; private set; } = null!;

    internal Uri PublicUrl { get; } = new($"http://127.0.0.1:{EvtProcess.FreePort()}/risk/evt/");

    public async ValueTask InitializeAsync()
    {
        Issuer = await TestIssuer.StartAsync();
        var signOn = SignOnTests.Read($$"""
            {
              "issuer": "{{Issuer.Url}}", "audience": "{{TestIssuer.Audience}}", "clientId": "{{TestIssuer.ClientId}}",
              "grants": [
                { "claim": "groups", "value": "risk", "role": "viewer" },
                { "claim": "groups", "value": "rates", "role": "analyst", "portfolios": ["rates"] },
                { "claim": "groups", "value": "operators", "role": "admin" }
              ]
            }
            """);
        Service = await TestService.StartAsync(change: options => options with
        {
            Urls = [PublicUrl.GetLeftPart(UriPartial.Authority)],
            PublicAddress = PublicAddress.Parse(PublicUrl.ToString()),
            SignOn = signOn with { ClientSecret = TestIssuer.ClientSecret },
        });
        await Service.Admin.PutBookAsync("rates", rows: 400);
        await Service.Admin.PutBookAsync("credit", rows: 400);
    }

    public async ValueTask DisposeAsync()
    {
        await Service.DisposeAsync();
        await Issuer.DisposeAsync();
    }
}

public sealed class SignOnTests(BankService bank) : IClassFixture<BankService>
{
    private static readonly Dictionary<string, Action<SecurityTokenDescriptor>> Flaws = new()
    {
        ["expired"] = token => token.Expires = DateTime.UtcNow.AddMinutes(-2),
        ["another audience"] = token => token.Audience = TestIssuer.ClientId,
        ["another issuer"] = token => token.Issuer = "https://issuer.example",
        ["wrong signature"] = token => token.SigningCredentials = new(TestIssuer.NewKey(), "RS256"),
        ["signature"] = token => token.SigningCredentials = null,
    };

    public static TheoryData<string> FlawNames => [.. Flaws.Keys];

    [Theory]
    [MemberData(nameof(FlawNames))]
    public async Task A_flawed_token_is_refused_with_its_flaw(string flaw)
    {
        using var caller = new ApiClient(bank.Service.Url, bank.Issuer.Token("ada", ["operators"], Flaws[flaw]));

        await caller.AssertRefusedAsync(HttpStatusCode.Unauthorized, flaw, "GET", "portfolios");
    }

    [Fact]
    public async Task A_token_with_no_mapped_role_is_refused()
    {
        using var caller = Holder("eve", "canteen");

        await caller.AssertRefusedAsync(HttpStatusCode.Forbidden, "no claim that is given a role", "GET", "portfolios");
    }

    [Fact]
    public async Task Someone_who_edits_one_book_and_reads_all_never_edits_all()
    {
        using var caller = Holder("ada@bank.example", "risk", "rates");

        Assert.Equal(2, (await caller.ListAsync("portfolios")).Count);
        await caller.AssertRefusedAsync(HttpStatusCode.Forbidden, "limited", "DELETE", "portfolios/credit");
        await caller.AssertRefusedAsync(HttpStatusCode.Forbidden, "role", "GET", "keys");
        await caller.CallAsync("PUT", "schedules/ada", new { portfolio = "rates", cron = "0 2 * * *" });

        var change = (await bank.Service.Admin.ListAsync("changes")).Single(made => (string?)made!["subject"] == "ada");
        Assert.Equal("sso:ada@bank.example", (string?)change!["by"]);
    }

    [Fact]
    public async Task A_browser_signs_in_through_the_issuer_and_stays_under_the_prefix()
    {
        var executable = Browser.Executable;
        using var driver = await Playwright.CreateAsync();
        await using var chromium = await driver.Chromium.LaunchAsync(new() { ExecutablePath = executable });
        var page = await chromium.NewPageAsync();
        page.SetDefaultTimeout(90_000);
        List<string> requests = [];
        page.Request += (_, request) => requests.Add(request.Url);
        var wanted = $"{bank.PublicUrl}portfolios/rates";

        bank.Issuer.Visitor = ("eve", ["canteen"]);
        await SignInAsync();
        await page.GetByText("no claim that is given a role").WaitForAsync();

        bank.Issuer.Visitor = ("<b>ada</b>", ["rates"]);
        await SignInAsync();
        await page.GetByText("sso:<b>ada</b> · analyst").WaitForAsync();
        Assert.Equal(wanted, page.Url);

        await page.GetByRole(AriaRole.Button, new() { Name = "Sign out" }).ClickAsync();
        await page.GetByText("with your organisation").WaitForAsync();
        Assert.DoesNotContain(requests, url =>
            !url.StartsWith(bank.PublicUrl.ToString(), StringComparison.Ordinal)
            && !url.StartsWith(bank.Issuer.Url, StringComparison.Ordinal));

        async Task SignInAsync()
        {
            await page.GotoAsync(wanted);
            await page.GetByText("with your organisation").ClickAsync();
        }
    }

    [Fact]
    public async Task A_callback_that_no_sign_in_began_starts_no_session()
    {
        using var stranger = new ApiClient(bank.Service.Url, key: null);

        await stranger.AssertRefusedAsync(
            HttpStatusCode.Unauthorized, "Sign in again", "GET", "/sign-in/callback?code=1&state=1");
    }

    [Theory]
    [InlineData("/risk/evt")]
    [InlineData("")]
    public async Task The_api_gives_public_addresses_whether_or_not_the_proxy_strips_the_prefix(string passedOn)
    {
        var admin = bank.Service.Admin;

        using var started = await admin.SendAsync("POST", $"{passedOn}/api/v1/portfolios/rates/sweeps", Grids.Quick);

        Assert.StartsWith("/risk/evt/api/v1/sweeps/", started.Headers.Location!.ToString(), StringComparison.Ordinal);
        Assert.Equal(
            "/risk/evt", (string?)(await admin.GetAsync($"{passedOn}/openapi/v1.json"))["servers"]![0]!["url"]);
    }

    [Theory]
    [InlineData("""{"issuer": "http://issuer.example", "audience": "a", "grants": [GRANT]}""", "https")]
    [InlineData("""{"issuer": "issuer", "audience": "a", "grants": [GRANT]}""", "https")]
    [InlineData("""{"issuer": "https://issuer.example", "grants": [GRANT]}""", "audience")]
    [InlineData("""{"issuer": "https://issuer.example", "audience": "a", "grants": []}""", "grants")]
    [InlineData("""{"issuer": "https://issuer.example", "audiance": "a", "grants": [GRANT]}""", "audiance")]
    [InlineData("""{"format": 2, "issuer": "https://issuer.example", "audience": "a", "grants": [GRANT]}""", "Upgrade")]
    [InlineData("issuer: https://issuer.example", "sso.json")]
    public void Settings_that_cannot_work_are_refused_with_the_cause(string json, string words)
    {
        json = json.Replace("GRANT", """{"claim": "groups", "value": "risk", "role": "viewer"}""");

        Assert.Contains(words, Assert.Throws<InputException>(() => Read(json)).Message, StringComparison.Ordinal);
    }

    internal static SignOnSettings Read(string json) =>
        SignOnSettings.Read(new MemoryStream(Encoding.UTF8.GetBytes(json)), "sso.json");

    private ApiClient Holder(string name, params string[] groups) =>
        new(bank.Service.Url, bank.Issuer.Token(name, groups));
}
