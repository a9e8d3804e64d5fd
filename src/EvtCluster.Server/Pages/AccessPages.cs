using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Audit;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages;

/// <summary>Keys, and the record of what their holders changed.</summary>
internal static class AccessPages
{
    public static void Map(IEndpointRouteBuilder pages)
    {
        var admin = pages.MapGroup("").Guarded(Role.Admin, Subject.Everything);
        admin.MapGet("/keys", (HttpContext context, Listings listings) => KeysAsync(context, listings, issued: null));
        admin.MapPost("/keys", IssueAsync);
        admin.MapPost("/keys/{name}/revoke", (string name, HttpContext context, KeyRing keys) =>
            Replies.GoToAfter(keys.RevokeAsync(Names.Checked("key", name), context.Caller().Name), "/keys"));
        admin.MapGet("/changes", ChangesAsync);
    }

    private static async Task<IResult> KeysAsync(HttpContext context, Listings listings, IssuedKey? issued)
    {
        var page = await listings.KeysAsync(Parts.PagingOf(context));
        var secret = issued is null ? Html.Empty : Html.Of($"""
            <p class="secret" role="status">Copy the key of {issued.Key.Name} now, as it is not shown again:
            <code>{issued.Secret}</code></p>
            """);
        var table = Parts.Words(
            ["Key", "Role", "Portfolios", "Created", "By", "State", "Action"], page.Items.Select(key => new[]
            {
                Html.Text(key.Name),
                Html.Text(OptionText.Name(key.Role)),
                Html.Text(key.Portfolios is null ? "all" : string.Join(", ", key.Portfolios)),
                Parts.Time(key.CreatedAt),
                Html.Text(key.CreatedBy),
                Parts.Badge(key.RevokedAt is null ? "active" : "revoked"),
                Html.If(key.RevokedAt is null,
                    context.Button(
                        $"/keys/{key.Name}/revoke", "Revoke", $"Revoke the key {key.Name}? Its sessions end at once.")),
            }));
        var form = context.Form("/keys", Html.Join(
            Forms.Row(
                Forms.Input("name", "Name", hint: "rates-desk", required: true),
                Forms.Select("role", "Role", Forms.Choices<Role>()),
                Forms.Input("portfolios", "Only these portfolios", hint: "all, or names with commas")),
            Forms.Submit("Create key")), shows: "keys");
        return context.Show("Keys", Place.Keys, Html.Join(
            Parts.Live("keys", null, Html.Join(table, Parts.More(context, page), secret)),
            Page.Section(
                "New key",
                Page.Note("A viewer reads. An analyst also changes data, portfolios and schedules, and runs jobs."),
                form)));
    }

    private static async Task<IResult> IssueAsync(HttpContext context, KeyRing keys, Listings listings)
    {
        var request = new KeyRequest
        {
            Name = context.Request.Text("name") ?? "",
            Role = OptionText.Choice<Role>("role", context.Request.Text("role") ?? ""),
            Portfolios = context.Request.Text("portfolios")?.Split(
                ',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
        };
        return await KeysAsync(context, listings, await keys.IssueAsync(request, context.Caller().Name));
    }

    private static async Task<IResult> ChangesAsync(HttpContext context, Listings listings)
    {
        var page = await listings.ChangesAsync(Parts.PagingOf(context, 200));
        var rows = page.Items.Select(change => new[]
        {
            Parts.Time(change.At),
            Html.Text(change.By),
            Html.Text(change.Action),
            Html.Text(change.Subject),
            Html.Join(Html.Text(change.Detail), Values(change)),
        });
        return context.Show("Changes", Place.Changes, Html.Join(
            Parts.Filter("Find on this page"),
            Parts.Words(["When", "Who", "Did", "To", "Detail"], rows),
            Parts.More(context, page)));
    }

    private static Html Values(ChangeRecord change)
    {
        var lines = change.Changes.Select(field => field.ToString()).ToList();
        if (change.Unlisted > 0)
        {
            lines.Add($"and {change.Unlisted} more");
        }

        var list = Html.Of($"<ul>{lines.Select(line => Html.Of($"<li>{line}</li>"))}</ul>");
        return lines.Count switch
        {
            0 => Html.Empty,
            <= 4 => list,
            _ => Html.Of(
                $"<details><summary>{change.Changes.Length + change.Unlisted} values</summary>{list}</details>"),
        };
    }
}
