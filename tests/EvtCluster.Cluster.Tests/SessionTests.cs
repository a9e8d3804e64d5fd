using System.Net;
using System.Text.RegularExpressions;
using EvtCluster.Server.Pages;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Cluster.Tests;

/// <summary>What a browser's session may do by typed URL or forged form.</summary>
public sealed partial class SessionTests
{
    [Fact]
    public async Task A_viewer_changes_nothing_and_a_limited_key_sees_no_other_portfolio_on_any_page()
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.PutBookAsync("hush", rows: 600);
        await service.Admin.PutBookAsync("mine", rows: 600);
        await service.Admin.CallAsync("PUT", "schedules/hush", new { portfolio = "hush", cron = "0 2 * * *" });
        var job = await service.Admin.StartAsync("hush", Grids.Quick);
        using var viewer = await Visitor.SignInAsync(service.Url, await service.Admin.KeyAsync("viewer", "viewer"));
        using var neighbour = await Visitor.SignInAsync(
            service.Url, await service.Admin.KeyAsync("neighbour", "analyst", "mine"));
        using var stranger = new Visitor();
        var routes = service.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Where(route => route.Metadata.GetMetadata<PageRoute>() is not null)
            .Select(route =>
                (Method: route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods[0]
                    ?? "GET", Template: route.RoutePattern.RawText!))
            .Where(route => !route.Template.Contains("/sign-", StringComparison.Ordinal) && !route.Template.StartsWith(
                "/assets", StringComparison.Ordinal))
            .ToArray();
        var changes = (await service.Admin.ListAsync("changes")).ToJsonString();

        Assert.True(routes.Length > 40);
        foreach (var (method, template) in routes)
        {
            var url = new Uri(service.Url, Parameter().Replace(template, Fill));
            Assert.Equal(
                (template, HttpStatusCode.SeeOther), (template, (await stranger.SendAsync(method, url)).StatusCode));
            if (template.StartsWith("/orleans", StringComparison.Ordinal)
                || (method == "POST" && !template.EndsWith("/what-if", StringComparison.Ordinal)))
            {
                Assert.Equal(HttpStatusCode.Forbidden, (await viewer.SendAsync(method, url)).StatusCode);
            }

            var name = template == "/new-portfolio" ? "hush" : "fresh";
            using var seen = await neighbour.SendAsync(
                method, url, ("name", name), ("portfolio", "hush"), ("cron", "0 3 * * *"));
            Assert.True(!template.Contains('{')
                || seen.StatusCode == HttpStatusCode.Forbidden, $"{method} {template}: {seen.StatusCode}");
            Assert.DoesNotContain("hush", await seen.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        }

        Assert.Equal(changes, (await service.Admin.ListAsync("changes")).ToJsonString());

        string Fill(Match parameter) => parameter.Value switch
        {
            "{id}" => job,
            "{page:int}" or "{number:int}" => "1",
            _ => "hush",
        };
    }

    [Fact]
    public async Task A_positions_file_may_be_larger_than_other_forms()
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.PutBookAsync("book", rows: 600);
        using var visitor = await Visitor.SignInAsync(service.Url, ApiClient.AdminKey);
        using var folder = new ScratchFolder();
        var lines = Enumerable.Range(0, 2000).Select(line => $"trade-{line},IBM,500,{new string('x', 600)}");
        File.WriteAllLines(folder.File("book.csv"), ["id,asset,exposure,remark", .. lines]);

        using var preview = await visitor.UploadAsync(
            new Uri(service.Url, "/portfolios/book/positions/preview"), folder.File("book.csv"));

        Assert.Contains("trade-0", await preview.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_session_is_secure_works_on_another_frontend_and_ends_with_its_key()
    {
        using var postgres = new PostgresServer();
        await using var first = await TestService.StartAsync(store: postgres.Url);
        await using var second = await TestService.StartAsync(store: postgres.Url);
        await first.Admin.PutBookAsync("book", rows: 600);
        using var visitor = await Visitor.SignInAsync(first.Url, await first.Admin.KeyAsync("ana", "analyst"));
        var start = new Uri(second.Url, "/portfolios/book/backtests");

        Assert.Matches("^__Host-.*; secure; samesite=lax; httponly$", visitor.SetCookie);
        Assert.StartsWith(
            "/jobs/",
            (await visitor.SendAsync("POST", start)).Headers.Location!.OriginalString,
            StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.Unauthorized,
            (await visitor.SendAsync("POST", new Uri(second.Url, "/api/v1/portfolios/book/refit"))).StatusCode);
        visitor.Token = new string('0', 64);
        Assert.Equal(HttpStatusCode.Forbidden, (await visitor.SendAsync("POST", start)).StatusCode);

        await first.Admin.CallAsync("DELETE", "keys/ana");
        await Eventually.ReadAsync(
            () => visitor.SendAsync("GET", second.Url), answer =>
                answer.Headers.Location?.OriginalString == "/sign-in");
    }

    [GeneratedRegex(@"\{[^}]*\}")]
    private static partial Regex Parameter();
}
