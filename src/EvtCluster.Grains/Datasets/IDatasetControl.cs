using EvtCluster.Contracts;
using EvtCluster.Grains.Writes;

namespace EvtCluster.Grains.Datasets;

/// <summary>The dataset grain as portfolios and the web server see it.</summary>
[Alias("evt.dataset-control")]
internal interface IDatasetControl : IGrainWithStringKey
{
    private const string LargeTableTime = "00:15:00";

    /// <summary>
    /// Makes a version, unless the edit changes nothing. It returns before any portfolio has refitted.
    /// </summary>
    [Alias("Edit"), ResponseTimeout(LargeTableTime)]
    Task<Dataset> EditAsync(DatasetEdit edit, WriteConditions conditions, CancellationToken cancellation);

    /// <summary>What the edit would do, or its refusal. Nothing is stored.</summary>
    [Alias("Preview"), ResponseTimeout(LargeTableTime)]
    Task<DatasetPreview> PreviewAsync(DatasetEdit edit, WriteConditions conditions, CancellationToken cancellation);

    [Alias("Remove"), ResponseTimeout(LargeTableTime)]
    Task RemoveAsync(WriteConditions conditions);

    /// <summary>From now on the portfolio hears of new versions, and keeps the dataset from being deleted.</summary>
    /// <param name="caller">Must be allowed to see the dataset, since the portfolio will show them its data.</param>
    [Alias("Attach")]
    Task<Dataset> AttachAsync(string portfolio, WriteConditions? caller = null);

    [Alias("Detach")]
    Task DetachAsync(string portfolio);

    /// <returns>How many versions were dropped.</returns>
    [Alias("Expire"), ResponseTimeout(LargeTableTime)]
    Task<int> ExpireAsync(VersionExpiry expiry);

    [Alias("SplitWholeTables"), ResponseTimeout(LargeTableTime)]
    Task SplitWholeTablesAsync();
}
