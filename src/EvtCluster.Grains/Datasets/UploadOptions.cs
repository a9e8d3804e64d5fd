using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

/// <summary>The options of an upload, which the API, the page and the command all offer.</summary>
internal static class UploadOptions
{
    public static Flag Values { get; } =
        new("values", "What the cells hold: prices, returns, log-returns, pnl or losses.");

    public static OptionTable<DatasetUpload> OfFile { get; } = new OptionTable<DatasetUpload>()
        .Add(Values, (upload, values) => upload with { Values = values })
        .Text("source", "The file's name, for messages and reports.", (upload, name) => upload with { Source = name })
        .Switch(
            "packed",
            "The body is a table that evt has read already. Only evt report sends this.",
            (upload, isOn) => upload with { IsPacked = isOn });

    public static OptionTable<NewRows> OfRows { get; } = new OptionTable<NewRows>()
        .Switch(
            "correct",
            "The rows may contradict stored values, and replace them.",
            (rows, isOn) => rows with { Corrects = isOn })
        .Switch(
            "events",
            "Each row is an event, such as a claim, and a stored date may take another. Default: if dates repeat.",
            (rows, isOn) => rows with { AreEvents = isOn });

    /// <summary>
    /// An upload with these options and, so far, no content. Options that are not its own are passed over.
    /// </summary>
    public static DatasetUpload Describe(IReadOnlyDictionary<string, string> given)
    {
        var reading = given.Where(option => ReadOptions.Flags.Any(flag => flag.Name == option.Key)).ToDictionary();
        return OfFile.ReadOwn(given, new DatasetUpload { Content = [], Reading = reading });
    }
}
