using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Silos;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;
using EvtCluster.Server.Pages.Portfolios;
using EvtCluster.Tables;

namespace EvtCluster.Server.Pages;

/// <summary>Datasets and their versions. A file is shown as it was read before there is a button to save it.</summary>
internal static class DatasetPages
{
    private const string PreviewId = "preview";
    private const string PreviewPath = "/data-preview";

    public static void Map(IEndpointRouteBuilder pages)
    {
        var carriesFile = new PageRoute(TakesData: true);
        pages.MapGet("/data", ListAsync).Guarded(Role.Viewer, Subject.Lists);
        pages.MapPost(PreviewPath, PreviewAsync).WithMetadata(carriesFile).Guarded(Role.Analyst, Subject.Lists);
        pages.MapPost("/data", CreateAsync).WithMetadata(carriesFile).Guarded(Role.Analyst, Subject.Lists);
        pages.MapGet("/data/{name}", ShowAsync).Guarded(Role.Viewer, Subject.Dataset);
        var one = pages.MapGroup("/data/{name}").Guarded(Role.Analyst, Subject.Dataset);
        one.MapPost("/rows", (string name, HttpContext context, IGrainFactory grains) =>
            SaveAsync(context, name, grains.GetGrain<IDatasetGrain>(name).AppendAsync)).WithMetadata(carriesFile);
        one.MapPost("/replace", (string name, HttpContext context, IGrainFactory grains) =>
            SaveAsync(context, name, grains.GetGrain<IDatasetGrain>(name).PutAsync)).WithMetadata(carriesFile);
        one.MapPost("/delete", (string name, HttpContext context, IGrainFactory grains) =>
            Replies.GoToAfter(grains.GetGrain<IDatasetGrain>(name).DeleteAsync(context.Caller().Name), "/data"));
    }

    private static async Task<IResult> ListAsync(HttpContext context, Listings listings)
    {
        var page = await listings.DatasetsAsync(context.Caller(), Parts.PagingOf(context, 200));
        var list = page.Items.Count == 0
            ? Parts.Empty("There is no data yet. "
                + (context.MayChange() ? "Upload a file below." : "Ask an analyst to upload a file."))
            : Parts.Words(["Dataset", "Holds", "Assets", "Rows", "Dates", "Version", "Stored", "Portfolios"],
                page.Items.Select(dataset => new[]
            {
                Parts.Link($"/data/{dataset.Name}", dataset.Name),
                Html.Text(dataset.Newest.Values),
                Html.Of($"{dataset.Assets.Length:N0}"),
                Html.Of($"{dataset.Newest.Rows:N0}"),
                Dates(dataset.Newest),
                Html.Of($"{dataset.Newest.Number}"),
                Parts.Time(dataset.Newest.CreatedAt),
                Html.Of($"{dataset.Portfolios.Length}"),
            }));
        return context.Show("Data", Place.Data, Html.Join(
            list, Parts.More(context, page),
            Html.If(context.MayChange(), Page.Section("Upload a file", UploadForm(context, existing: null)))));
    }

    private static async Task<IResult> ShowAsync(string name, HttpContext context, IGrainFactory grains)
    {
        var dataset = Permissions.AsSeenBy(context.Caller(), await grains.GetGrain<IDatasetGrain>(name).GetAsync());
        var versions = Parts.Words(["Version", "File", "Rows", "Dates", "Stored", "By", "Hash"],
            dataset.Versions.Reverse().Take(100).Select(version => new[]
        {
            Html.Of($"{version.Number}"),
            Html.Text(version.Source),
            Html.Of($"{version.Rows:N0}"),
            Dates(version),
            Parts.Time(version.CreatedAt),
            Html.Text(version.CreatedBy),
            Html.Of($"""<time><code title="{version.Hash}">{version.Hash[..12]}</code></time>"""),
        }));
        return context.Show(
            name,
            Place.Data,
            Html.Join(
                Figures.Tiles(
                    ("Assets", Figures.Plain(dataset.Assets.Length), $"of {dataset.Newest.Values}"),
                    ("Rows", Figures.Plain(dataset.Newest.Rows), $"in version {dataset.Newest.Number}"),
                    (
                        "Portfolios",
                        Figures.Plain(dataset.Portfolios.Length),
                        string.Join(", ", dataset.Portfolios.Take(3)))),
                Figures.Warnings(dataset.Newest.Warnings),
                Html.Of(
                    $"<details><summary>The assets' "
                    + $"names</summary><p>{string.Join(", ", dataset.Assets)}</p></details>"),
                Page.Section("Versions", versions),
                Html.If(
                    context.MayChange(),
                    Page.Section("Append rows, or replace the data", UploadForm(context, dataset)))),
            Html.If(context.MayChange(), Html.Join(
                Parts.LinkButton($"{DefinitionPages.NewPath}?dataset={name}", "New portfolio on this data"),
                Html.If(dataset.Portfolios.Length == 0,
                    context.Button($"/data/{name}/delete", "Delete", $"Delete every version of {name}?")))));
    }

    private static Html Dates(DatasetVersion version) =>
        version.FirstDate is null ? Parts.Dash : Html.Of($"<time>{version.FirstDate:O} to {version.LastDate:O}</time>");

    private static Html UploadForm(HttpContext context, Dataset? existing) => context.Form(PreviewPath, Html.Of($"""
        {Forms.Row(
            Forms.Input("file", "File: CSV, Excel or Parquet", required: true, type: "file"),
            Forms.Select("values", "Its cells hold", ["", .. Forms.Choices<ValueKind>()], existing?.Newest.Values, required: true),
            existing is null ? Forms.Input("name", "Name of the dataset", hint: "equities", required: true) : Html.Empty)}
        <input type="hidden" name="existing" value="{existing?.Name}">
        <details><summary>Reading options, for a file that is ambiguous</summary>
        {Forms.Row(ReadOptions.Flags.Select(flag => Forms.Input(flag.Name, $"--{flag.Name}: {flag.Help}")))}</details>
        {Forms.Submit("Show how it is read", "Reading…")}<div id="{PreviewId}"></div>
        """), PreviewId);

    private static async Task<IResult> PreviewAsync(HttpContext context, Computing computing)
    {
        var upload = await UploadAsync(context.Request);
        var kind = Uploads.KindOf(upload.Values);
        var preview = await computing.FitAsync(() => TablePreview.Of(Uploads.Read(upload), kind));
        var buttons = context.Request.Text("existing") is { } name
            ? Html.Join(Save($"/data/{Names.Checked("dataset", name)}/rows", "Append these rows"),
                Save($"/data/{name}/replace", "Replace the data"))
            : Save("/data", "Save the dataset");
        return Replies.Markup(
            Html.Of($"""<div id="{PreviewId}">{preview}<div class="actions needs-preview">{buttons}</div></div>"""));

        static Html Save(string action, string label) =>
            Html.Of($"""<button class="primary" formaction="{action}" data-busy="Saving…">{label}</button>""");
    }

    private static async Task<IResult> CreateAsync(HttpContext context, IGrainFactory grains, Listings listings)
    {
        var name = Names.Checked("dataset", context.Request.Text("name"));
        await listings.RequireFreeAsync(DocumentKinds.Datasets, name);
        return await SaveAsync(context, name, grains.GetGrain<IDatasetGrain>(name).PutAsync);
    }

    private static async Task<IResult> SaveAsync(
        HttpContext context, string name, Func<DatasetUpload, string, Task<Dataset>> store) =>
        await Replies.GoToAfter(store(await UploadAsync(context.Request), context.Caller().Name), $"/data/{name}");

    private static async Task<DatasetUpload> UploadAsync(HttpRequest request)
    {
        var file = request.Form.Files["file"] ?? throw new InputException("No file was chosen. Choose one.");
        var content = new byte[file.Length];
        await using var stream = file.OpenReadStream();
        await stream.ReadExactlyAsync(content);
        return new DatasetUpload
        {
            Content = content,
            Values = request.Text("values"),
            Source = file.FileName,
            Reading = request.Flags(ReadOptions.Flags),
        };
    }
}
