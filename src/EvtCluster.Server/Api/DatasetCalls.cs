using EvtCluster.Contracts;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Writes;
using EvtCluster.Server.Access;

namespace EvtCluster.Server.Api;

/// <summary>Calls a dataset on behalf of a request's caller, for the API and the pages alike.</summary>
internal static class DatasetCalls
{
    public static DatasetUploads Uploads(this HttpContext context) =>
        context.RequestServices.GetRequiredService<DatasetUploads>();

    public static async Task<Dataset> DatasetAsync(this HttpContext context, string name)
    {
        var dataset = await Grain<IDatasetGrain>(context, name).GetAsync();
        // The route's guard may have seen an earlier dataset of this name.
        var caller = context.Conditions();
        caller.RequireRight(caller.MaySee(dataset));
        return Permissions.AsSeenBy(context.Caller(), dataset);
    }

    public static async Task<Dataset> EditDatasetAsync(
        this HttpContext context, string name, DatasetEdit edit, WriteConditions conditions)
    {
        var dataset = await Grain<IDatasetControl>(context, name).EditAsync(edit, conditions, context.RequestAborted);
        return Permissions.AsSeenBy(context.Caller(), dataset);
    }

    public static Task<DatasetPreview> PreviewDatasetAsync(this HttpContext context, string name, DatasetEdit edit) =>
        Grain<IDatasetControl>(context, name).PreviewAsync(edit, context.Conditions(), context.RequestAborted);

    public static Task DeleteDatasetAsync(this HttpContext context, string name) =>
        Grain<IDatasetControl>(context, name).RemoveAsync(context.Conditions());

    private static T Grain<T>(HttpContext context, string name)
        where T : IGrainWithStringKey => context.RequestServices.GetRequiredService<IGrainFactory>().GetGrain<T>(name);
}
