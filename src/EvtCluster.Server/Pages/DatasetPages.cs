using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Datasets;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Pages.Portfolios;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages;

/// <summary>Datasets and their versions.</summary>
internal static class DatasetPages
{
    private const int VersionsOnPage = 25;

    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet("/data", ListAsync).Guarded(Role.Viewer, Subject.Lists);
        pages.MapGet("/data/{name}", ShowAsync).Guarded(Role.Viewer, Subject.Dataset);
        var one = pages.MapGroup("/data/{name}").Guarded(Role.Analyst, Subject.Dataset);
        one.MapGet("/versions/{number:int}", OfferRestoreAsync);
        one.MapPost("/versions/{number:int}/restore", (string name, int number, HttpContext context) =>
            Replies.GoToAfter(
                context.EditDatasetAsync(name, new Restoration(number), context.Conditions()), PathOf(name)));
        one.MapPost("/delete", (string name, HttpContext context) =>
            Replies.GoToAfter(context.DeleteDatasetAsync(name), "/data"));
        DatasetUploadForm.Map(pages);
    }

    public static string PathOf(string dataset) => $"/data/{dataset}";

    public static Html Dates(DatasetVersion version) => version.FirstDate is null
        ? Parts.Dash
        : Html.Of($"<time>{version.FirstDate:O} to {version.LastDate:O}</time>");

    private static async Task<IResult> ListAsync(HttpContext context, Listings listings)
    {
        var page = await listings.DatasetsAsync(context.Caller(), Parts.PagingOf(context, 200));
        var advice = context.MayChange() ? "Upload a file below." : "Ask an analyst to upload a file.";
        var list = page.Items.Count == 0
            ? Parts.Empty($"There is no data yet. {advice}")
            : Figures.Table(
                ["Dataset", "Holds", "Assets", "Rows", "Dates", "Version", "Stored", "Portfolios"],
                page.Items.Select(ListRow),
                style: "words cards");
        var upload = Html.If(context.MayChange(), Page.Section("Upload a file", DatasetUploadForm.ForNew(context)));
        return context.Show("Data", Place.Data, Html.Join(list, Parts.More(context, page), upload));
    }

    private static Html[] ListRow(Dataset dataset) =>
    [
        Parts.Link(PathOf(dataset.Name), dataset.Name),
        Html.Text(dataset.Newest.Values),
        Html.Of($"{dataset.Assets.Length:N0}"),
        Html.Of($"{dataset.Newest.Rows:N0}"),
        Dates(dataset.Newest),
        Html.Of($"{dataset.Newest.Number}"),
        Parts.Time(dataset.Newest.CreatedAt),
        Html.Of($"{dataset.Portfolios.Length}"),
    ];

    /// <param name="before">Lists the versions before this one.</param>
    private static async Task<IResult> ShowAsync(string name, int? before, HttpContext context)
    {
        var dataset = await context.DatasetAsync(name);
        var body = Html.Join(
            Figures.Tiles(
                ("Assets", Figures.Plain(dataset.Assets.Length), $"of {dataset.Newest.Values}"),
                ("Rows", Figures.Plain(dataset.Newest.Rows), $"in version {dataset.Newest.Number}"),
                (
                    "Portfolios",
                    Figures.Plain(dataset.Portfolios.Length),
                    string.Join(", ", dataset.Portfolios.Take(3)))),
            Figures.Warnings(dataset.Newest.Warnings),
            Page.Folded("The assets' names", Html.Of($"<p>{string.Join(", ", dataset.Assets)}</p>")),
            Html.If(
                context.MayChange(),
                Page.Section("Append, correct or replace", DatasetUploadForm.For(context, dataset))),
            Page.Section("Versions", Versions(context, dataset, before ?? int.MaxValue)));
        return context.Show(name, Place.Data, body, Html.If(context.MayChange(), Actions(context, dataset)));
    }

    private static Html Actions(HttpContext context, Dataset dataset)
    {
        var question = $"Delete {dataset.Name} with its {dataset.Versions.Length} version(s)? This cannot be undone.";
        var delete = context.Button(
            $"{PathOf(dataset.Name)}/delete", "Delete", question, Preconditions.ETagOf(dataset.Revision));
        return Html.Join(
            Parts.LinkButton($"{DefinitionPages.NewPath}?dataset={dataset.Name}", "New portfolio on this data"),
            Html.If(dataset.Portfolios.Length == 0, delete));
    }

    private static Html Versions(HttpContext context, Dataset dataset, int before)
    {
        var shown = dataset.Versions.Where(version => version.Number < before).Reverse().Take(VersionsOnPage).ToList();
        var rows = shown.Select(version => new[]
        {
            Html.Of($"{version.Number}"),
            Html.Text(OriginOf(version)),
            Html.Of($"{version.Rows:N0}"),
            Dates(version),
            Html.Of($"{Parts.Time(version.CreatedAt)} by {version.CreatedBy}"),
            Html.Of($"""<time><code title="{version.Hash}">{version.Hash[..12]}</code></time>"""),
            version.IsExpired ? Html.Text("Expired") : Links(context, dataset, version),
        });
        var older = shown is [.., { Number: > 1 } last]
            ? Html.Of($"<p>{Parts.Link($"{PathOf(dataset.Name)}?before={last.Number}", "Older versions")}</p>")
            : Html.Empty;
        string[] header = ["Version", "Made by", "Rows", "Dates", "Stored", "Hash", "Data"];
        return Html.Join(Figures.Table(header, rows, style: "words cards"), older);
    }

    private static string OriginOf(DatasetVersion version) => version.Origin switch
    {
        VersionOrigin.Restoration => $"restoring version {version.RestoredFrom}",
        null => version.Source,
        { } origin when version.Source == Uploads.Unnamed => OptionText.Name(origin),
        { } origin => $"{OptionText.Name(origin)}, {version.Source}",
    };

    private static Html Links(HttpContext context, Dataset dataset, DatasetVersion version)
    {
        var download = Parts.Link($"{ApiRoutes.Prefix}/datasets/{dataset.Name}/versions/{version.Number}", "Download");
        var restore = Parts.Link($"{PathOf(dataset.Name)}/versions/{version.Number}", "Restore…");
        var mayRestore = context.MayChange() && version.Hash != dataset.Newest.Hash;
        return Html.Of($"<span>{download} {Html.If(mayRestore, restore)}</span>");
    }

    private static async Task<IResult> OfferRestoreAsync(string name, int number, HttpContext context)
    {
        var preview = await context.PreviewDatasetAsync(name, new Restoration(number));
        var confirm = context.Button(
            $"{PathOf(name)}/versions/{number}/restore",
            $"Restore version {number}",
            etag: Preconditions.ETagOf(preview.Revision));
        var actions = Html.Join(Html.If(preview.After is not null, confirm), Parts.LinkButton(PathOf(name), "Back"));
        var body = Html.Of($"""{DatasetPreviewView.Of(preview)}<div class="actions">{actions}</div>""");
        return context.Show($"Restore version {number} of {name}", Place.Data, body);
    }
}
