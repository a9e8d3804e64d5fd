using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;
using EvtCluster.Server.Hosting;
using EvtCluster.Tables;

namespace EvtCluster.Server.Api;

internal static class DatasetRoutes
{
    private static readonly Flag[] UploadFlags =
    [
        new("values", "What the cells hold: prices, returns, log-returns, pnl or losses."),
        new("source", "The file's name, for messages and reports."),
        new("packed", "The body is a table that evt has read already. Only evt report sends this.", IsSwitch: true),
        .. ReadOptions.Flags,
    ];

    public static void MapDatasets(this IEndpointRouteBuilder api)
    {
        api.MapGet("/datasets", (HttpContext context, Listings listings, [AsParameters] Paging paging) =>
            listings.DatasetsAsync(context.Caller(), paging))
            .For(Role.Viewer, Subject.Lists, "List datasets.");

        api.MapPut("/datasets/{name}", (string name, HttpContext context, IGrainFactory grains, ServiceLimits limits) =>
                UploadAsync(context, limits, grains.GetGrain<IDatasetGrain>(name).PutAsync))
            .For(Role.Analyst, Subject.Dataset, "Store a file as the dataset's newest version. Its portfolios refit.")
            .TakesFile()
            .Reads(UploadFlags);

        api.MapPost(
            "/datasets/{name}/rows", (string name, HttpContext context, IGrainFactory grains, ServiceLimits limits) =>
                    UploadAsync(context, limits, grains.GetGrain<IDatasetGrain>(name).AppendAsync))
            .For(Role.Analyst, Subject.Dataset, "Append a file's rows as a new version. Its portfolios refit.")
            .TakesFile()
            .Reads(UploadFlags);

        api.MapGet("/datasets/{name}", async (string name, HttpContext context, IGrainFactory grains) =>
                Permissions.AsSeenBy(context.Caller(), await grains.GetGrain<IDatasetGrain>(name).GetAsync()))
            .For(Role.Viewer, Subject.Dataset, "The dataset and its versions.");

        api.MapGet("/datasets/{name}/margins", (string name, string asset, IGrainFactory grains) =>
            grains.GetGrain<IDatasetGrain>(name).GetMarginsAsync(asset))
            .For(Role.Viewer, Subject.Dataset, "Both fitted tails of one asset.");

        api.MapDelete("/datasets/{name}", (string name, HttpContext context, IGrainFactory grains) =>
                Documents.NothingAfter(grains.GetGrain<IDatasetGrain>(name).DeleteAsync(context.Caller().Name)))
            .For(Role.Analyst, Subject.Dataset, "Delete every version. Refused while a portfolio uses the dataset.");
    }

    private static async Task<Dataset> UploadAsync(
        HttpContext context, ServiceLimits limits, Func<DatasetUpload, string, Task<Dataset>> store)
    {
        var flags = context.Request.QueryOptions();
        Flag.RefuseUnknown(flags.Keys, UploadFlags);
        flags.Remove("values", out var values);
        flags.Remove("source", out var source);
        var upload = new DatasetUpload
        {
            IsPacked = flags.Remove("packed", out var packed) && Flag.IsOn("packed", packed),
            Content = await context.Request.UploadAsync(limits),
            Values = values,
            Source = source,
            Reading = flags,
        };
        return Permissions.AsSeenBy(context.Caller(), await store(upload, context.Caller().Name));
    }
}
