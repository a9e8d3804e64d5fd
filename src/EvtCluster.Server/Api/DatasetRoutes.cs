using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Datasets;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;
using EvtCluster.Tables;

namespace EvtCluster.Server.Api;

internal static class DatasetRoutes
{
    private static readonly Flag[] FileFlags = [.. UploadOptions.OfFile, .. ReadOptions.Flags];
    private static readonly Flag[] RowFlags = [.. FileFlags, .. UploadOptions.OfRows];

    public static void MapDatasets(this IEndpointRouteBuilder api)
    {
        api.MapGet("/datasets", (HttpContext context, Listings listings, [AsParameters] Paging paging) =>
                listings.DatasetsAsync(context.Caller(), paging))
            .For(Role.Viewer, Subject.Lists, "List datasets.");

        api.MapGet("/datasets/{name}", async (string name, HttpContext context) =>
                Tagged(context, await context.DatasetAsync(name)))
            .For(Role.Viewer, Subject.Dataset, "The dataset and its versions.");

        api.MapGet(
            "/datasets/{name}/margins", async (string name, string asset, HttpContext context, AssetTails tails) =>
                    await tails.OfAsync(await context.DatasetAsync(name), asset, context.Asker()))
            .For(Role.Viewer, Subject.Dataset, "Both fitted tails of one asset.");

        api.MapGet("/datasets/{name}/versions/{number:int}", DownloadAsync)
            .For(Role.Viewer, Subject.Dataset, "One version as CSV. Versions are counted from 1.")
            .GivesFile("text/csv");

        api.MapDelete("/datasets/{name}", (string name, HttpContext context) =>
                Documents.NothingAfter(context.DeleteDatasetAsync(name)))
            .For(Role.Analyst, Subject.Dataset, "Delete every version. Refused while a portfolio uses the dataset.");

        api.MapPost("/cluster/expire", (int days, HttpContext context, Pruning pruning) =>
                pruning.ExpireAsync(days, context.Caller().Name, context.RequestAborted))
            .For(Role.Admin, Subject.Everything, "Drop fits and versions of that age which no result or record needs.");

        MapEdits(api);
        MapPreviews(api);
    }

    private static void MapEdits(IEndpointRouteBuilder api)
    {
        api.MapPut("/datasets/{name}", (string name, HttpContext context) =>
                ReplacementAsync(context, edit => EditAsync(context, name, edit)))
            .For(Role.Analyst, Subject.Dataset, "Store a file as the dataset's newest version. Its portfolios refit.")
            .TakesFile().Reads(FileFlags);

        api.MapPost("/datasets/{name}/rows", (string name, HttpContext context) =>
                NewRowsAsync(context, edit => EditAsync(context, name, edit)))
            .For(Role.Analyst, Subject.Dataset, "Append or correct rows, as a new version. Its portfolios refit.")
            .TakesFile().Reads(RowFlags);

        api.MapPost("/datasets/{name}/versions/{number:int}/restore", (string name, int number, HttpContext context) =>
                EditAsync(context, name, new Restoration(number)))
            .For(Role.Analyst, Subject.Dataset, "Make a version's content the newest again. Its portfolios refit.");
    }

    private static void MapPreviews(IEndpointRouteBuilder api)
    {
        api.MapPost("/datasets/{name}/preview", (string name, HttpContext context) =>
                ReplacementAsync(context, edit => PreviewAsync(context, name, edit)))
            .For(Role.Analyst, Subject.Dataset, "What storing the file would change. Nothing is stored.")
            .TakesFile().Reads(FileFlags);

        api.MapPost("/datasets/{name}/rows/preview", (string name, HttpContext context) =>
                NewRowsAsync(context, edit => PreviewAsync(context, name, edit)))
            .For(Role.Analyst, Subject.Dataset, "What appending or correcting would change. Nothing is stored.")
            .TakesFile().Reads(RowFlags);

        api.MapGet("/datasets/{name}/versions/{number:int}/preview", (string name, int number, HttpContext context) =>
                PreviewAsync(context, name, new Restoration(number)))
            .For(Role.Analyst, Subject.Dataset, "What restoring the version would change.");
    }

    private static Dataset Tagged(HttpContext context, Dataset dataset) => context.WithETag(dataset, dataset.Revision);

    private static async Task<Dataset> EditAsync(HttpContext context, string name, DatasetEdit edit) =>
        Tagged(context, await context.EditDatasetAsync(name, edit, context.Conditions()));

    private static async Task<DatasetPreview> PreviewAsync(HttpContext context, string name, DatasetEdit edit)
    {
        var preview = await context.PreviewDatasetAsync(name, edit);
        return context.WithETag(preview, preview.Revision);
    }

    private static Task<T> ReplacementAsync<T>(HttpContext context, Func<DatasetEdit, Task<T>> use) =>
        context.Uploads().FromBodyAsync(context, Options(context, FileFlags), upload => use(new Replacement(upload)));

    private static Task<T> NewRowsAsync<T>(HttpContext context, Func<DatasetEdit, Task<T>> use)
    {
        var options = Options(context, RowFlags);
        return context.Uploads().FromBodyAsync(
            context, options, upload => use(UploadOptions.OfRows.ReadOwn(options, new NewRows(upload))));
    }

    private static Dictionary<string, string> Options(HttpContext context, Flag[] flags)
    {
        var options = context.Request.QueryOptions();
        Flag.RefuseUnknown(options.Keys, flags);
        return options;
    }

    private static async Task<IResult> DownloadAsync(string name, int number, HttpContext context, TableArchive tables)
    {
        var table = await tables.LoadAsync(name, (await context.DatasetAsync(name)).Kept(number));
        return TypedResults.Stream(WriteAsync, Documents.CsvType, $"{name}-{number}.csv");

        async Task WriteAsync(Stream body)
        {
            await using var writer = new StreamWriter(body, bufferSize: 32 << 10, leaveOpen: true) { NewLine = "\n" };
            foreach (var line in table.CsvLines())
            {
                await writer.WriteLineAsync(line.AsMemory(), context.RequestAborted);
            }
        }
    }
}
