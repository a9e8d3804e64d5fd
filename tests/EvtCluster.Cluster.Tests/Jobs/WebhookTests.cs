using System.Net;
using EvtCluster.Contracts;
using EvtCluster.Grains.Webhooks;
using EvtCluster.Server.Webhooks;

namespace EvtCluster.Cluster.Tests;

[Collection(nameof(JobRig))]
public sealed class WebhookTests(JobRig rig)
{
    private static readonly object Breached = new { valueAtRisk = 1, dataAgeDays = 100_000 };

    private ApiClient Api => rig.Service.Admin;

    [Fact]
    public void The_signature_is_that_of_the_specifications_own_example() => Assert.Equal(
        "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
        WebhookSignature.Of(
            "whsec_" + "MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw",
            "msg_p5jXN8AQM9LWM0D4loKWxJek",
            "1614265330",
            """{"test": 2432232314}"""u8.ToArray()));

    [Fact]
    public async Task A_breach_and_its_end_are_sent_signed_to_those_who_asked_while_another_listener_hangs()
    {
        using WebhookListener hanging = new() { Status = null }, desk = new(), others = new();
        await PutAsync("a-hanging", hanging, "alerting");
        var secret = await PutAsync("desk", desk, "alerting");
        await PutAsync("other-book", others, "another");
        await Api.CallAsync("PUT", "webhooks/other-kind", new { url = others.Url, kinds = new[] { "failure" } });

        await Api.PutBookAsync("alerting", limits: Breached, rows: 600);
        await Task.WhenAll(hanging.UntilAsync(_ => true), desk.UntilAsync(_ => true));

        // An attempt is counted when it ends, so the desk did not wait for the other listener's to.
        Assert.Equal(0, (int)Assert.Single(await Api.ListAsync("webhooks/a-hanging/deliveries"))!["attempts"]!);
        await Api.CallAsync("PATCH", "portfolios/alerting", new { limits = new { valueAtRisk = 1e9 } });
        await desk.UntilAsync(request => request.Is("alert.cleared", "breach"));
        Assert.Equal(["alert.raised", "alert.cleared"], desk.Requests.Select(request => (string?)request.Json["type"]));
        Assert.All(desk.Requests, request => Assert.True(request.IsSignedWith(secret)));
        var raised = desk.Requests.First().Json;
        Assert.Equal(1, (double)raised["data"]!["limit"]!["limit"]!);
        Assert.StartsWith("alerting, breach: The 99% VaR is", (string?)raised["text"], StringComparison.Ordinal);
        Assert.Empty(await Api.ListAsync("webhooks/other-book/deliveries"));
        Assert.Empty(await Api.ListAsync("webhooks/other-kind/deliveries"));
        await Api.CallAsync("DELETE", "webhooks/a-hanging");
        await Api.CallAsync("DELETE", "webhooks/other-kind");
    }

    [Fact]
    public async Task Stale_data_a_warning_its_breach_and_a_failed_run_are_each_sent()
    {
        using var listener = new WebhookListener();
        await PutAsync("troubles", listener, "troubled");

        // The sample's prices ended long ago.
        await Api.PutBookAsync("troubled", rows: 600);
        var risk = (double)(await Api.GetAsync("portfolios/troubled"))["headline"]!["valueAtRisk"]!;
        foreach (var use in new[] { 0.95, 1.05 })
        {
            var limits = new { valueAtRisk = risk / use, warnAt = 0.9 };
            await Api.CallAsync("PATCH", "portfolios/troubled", new { limits });
        }

        // With no GPU the run's further job waits until it is cancelled.
        var jobs = new[] { new { kind = "sweep", flags = new { device = "gpu" } } };
        await Api.CallAsync(
            "PUT",
            "schedules/troubled",
            new { portfolio = "troubled", cron = "0 0 29 2 *", sweep = Grids.Quick, jobs });
        await Api.CallAsync("POST", "schedules/troubled/run");
        var running = await Api.UntilAsync("schedules/troubled", found => found["running"]![0]!["sweep"] is not null);
        await Api.CallAsync("POST", $"jobs/{running["running"]![0]!["jobs"]![0]}/cancel");

        await listener.UntilAsync(request => request.Is("alert.raised", "failure"));
        Assert.Equal(
            ["raised stale-data", "raised warning", "escalated warning", "raised breach", "raised failure"],
            listener.Requests.Select(request => $"{request.Json["type"]} {request.Json["kind"]}"["alert.".Length..]));
    }

    [Fact]
    public async Task A_redirect_is_not_followed_and_the_message_is_tried_again_under_its_id()
    {
        using var elsewhere = new WebhookListener();
        using var moved = new WebhookListener { Status = 307, RedirectsTo = elsewhere.Url };
        await PutAsync("moved", moved, "none");
        var id = (string)(await Api.CallAsync("POST", "webhooks/moved/test"))["id"]!;
        var refused = await Api.UntilAsync(
            "webhooks/moved/deliveries", page => page["items"]![0]!["outcome"] is not null);

        moved.Status = 200;

        await Api.UntilAsync("webhooks/moved/deliveries", page => (string?)page["items"]![0]!["state"] == "delivered");
        Assert.Contains("not followed", (string?)refused["items"]![0]!["outcome"], StringComparison.Ordinal);
        Assert.Empty(elsewhere.Requests);
        var renewed = (string)(await Api.CallAsync("POST", "webhooks/moved/secret"))["secret"]!;
        await Api.CallAsync("POST", $"webhooks/moved/deliveries/{id}/resend");
        await moved.UntilAsync(request => request.IsSignedWith(renewed));
        Assert.All(moved.Requests, request => Assert.Equal(id, request.Id));
    }

    [Fact]
    public async Task The_secret_is_shown_once_and_an_address_that_cannot_be_used_is_refused()
    {
        using var listener = new WebhookListener();
        var body = new { url = $"{listener.Url}private-path", portfolios = new[] { "none" } };
        var secret = (string)(await Api.CallAsync("PUT", "webhooks/quiet", body))["secret"]!;

        var again = await Api.CallAsync("PUT", "webhooks/quiet", body);
        Assert.Null(again["secret"]);
        Assert.Equal("unknown-portfolio", (string?)Assert.Single(again["warnings"]!.AsArray())!["code"]);
        foreach (var path in new[] { "webhooks", "webhooks/quiet", "changes" })
        {
            Assert.DoesNotContain("whsec_", (await Api.GetAsync(path)).ToJsonString(), StringComparison.Ordinal);
        }

        Assert.DoesNotContain("private-path", (await Api.GetAsync("changes")).ToJsonString(), StringComparison.Ordinal);
        await Api.CallAsync("POST", "webhooks/quiet/test");
        Assert.True((await listener.UntilAsync(_ => true)).IsSignedWith(secret));
        await Refused("http or https", new { url = "alerts" });
        await Refused("http or https", new { url = listener.Url.Replace("http", "ftp", StringComparison.Ordinal) });
        await Refused("login", new { url = listener.Url.Replace("//", "//ann:pw@", StringComparison.Ordinal) });
        await Refused("nothing would be sent", new { url = listener.Url, portfolios = Array.Empty<string>() });

        Task Refused(string words, object wrong) =>
            Api.AssertRefusedAsync(HttpStatusCode.BadRequest, words, "PUT", "webhooks/quiet", wrong);
    }

    [Fact]
    public async Task A_service_killed_between_a_breach_and_its_delivery_sends_it_on_return()
    {
        using var folder = new ScratchFolder();
        using var listener = new WebhookListener { Status = 503 };
        using (var killed = Serve())
        {
            using var api = new ApiClient(await killed.UrlAsync());
            await api.CallAsync("PUT", "webhooks/desk", new { url = listener.Url });
            await api.PutBookAsync("book", limits: Breached, rows: 600);
            killed.Kill();
        }

        listener.Status = 204;
        using var returned = Serve();

        var breach = await listener.UntilAsync(
            request => request.Answer == 204 && request.Is("alert.raised", "breach"));
        Assert.Equal("book", (string?)breach.Json["portfolio"]);

        EvtProcess Serve() => EvtProcess.Serve(ApiClient.AdminKey, "--store", folder.File("store.db"));
    }

    [Fact]
    public void A_delivery_is_given_up_only_after_days_of_trying()
    {
        var start = DateTimeOffset.UnixEpoch;
        var silence = new DeliveryAttempt(null, "No answer");
        var queued = new WebhookDelivery("m", "w", WebhookMessage.Test("w", start), start);

        // The service was down for a week, which is not the listener's fault.
        var first = WebhookSender.After(queued, silence, start.AddDays(7));

        Assert.Equal(DeliveryState.Pending, WebhookSender.After(first, silence, start.AddDays(9.9)).State);
        var givenUp = WebhookSender.After(first, silence, start.AddDays(10));
        Assert.Equal(DeliveryState.Failed, givenUp.State);
        Assert.Equal(DeliveryState.Failed, NextInLine(queuedOnDay: 1));
        Assert.Equal(DeliveryState.Pending, NextInLine(queuedOnDay: 8));

        DeliveryState NextInLine(int queuedOnDay) => WebhookSender.After(
            WebhookSender.Behind(givenUp, queued with { CreatedAt = start.AddDays(queuedOnDay) }),
            silence,
            start.AddDays(10)).State;
    }

    [Fact]
    public void A_name_from_a_file_cannot_call_a_channel_or_disguise_a_link()
    {
        var alert = new Alert
        {
            Kind = AlertKind.Failure,
            Message = "No column '<!channel> @all [here](there)'.",
            History = [new AlertEvent { Kind = AlertEventKind.Raised, At = DateTimeOffset.UnixEpoch }],
        };

        var text = WebhookMessage.Of(new AlertNotice("book", alert, DateTimeOffset.UnixEpoch)).Text;

        Assert.Equal("book, failure: No column '&lt;!channel&gt; @\u200Ball [here] (there)'.", text);
    }

    private async Task<string> PutAsync(string name, WebhookListener listener, params string[] portfolios) =>
        (string)(await Api.CallAsync("PUT", $"webhooks/{name}", new { url = listener.Url, portfolios }))["secret"]!;
}
