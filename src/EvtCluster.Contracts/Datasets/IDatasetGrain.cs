namespace EvtCluster.Contracts;

/// <summary>
/// A table of prices, returns or losses in immutable versions. The key is its name. Changes are recorded under the name
/// in <c>by</c>.
/// </summary>
[Alias("evt.dataset-grain")]
public interface IDatasetGrain : IGrainWithStringKey
{
    /// <summary>
    /// Makes the file the newest version, unless that has the same content. Its portfolios refit in the background.
    /// </summary>
    [Alias("Put"), ResponseTimeout(CallTimes.Fitting)]
    Task<Dataset> PutAsync(DatasetUpload upload, string by);

    /// <summary>
    /// Makes a version with the file's rows after the newest version's. Repeating an append changes nothing.
    /// </summary>
    [Alias("Append"), ResponseTimeout(CallTimes.Fitting)]
    Task<Dataset> AppendAsync(DatasetUpload upload, string by);

    /// <summary>The dataset and its versions.</summary>
    [Alias("Get")]
    Task<Dataset> GetAsync();

    /// <summary>Both tails of one asset in the newest version.</summary>
    [Alias("GetMargins"), ResponseTimeout(CallTimes.Fitting)]
    Task<AssetMargins> GetMarginsAsync(string asset);

    /// <summary>Removes every version. Refused while a portfolio uses the dataset.</summary>
    [Alias("Delete")]
    Task DeleteAsync(string by);
}
