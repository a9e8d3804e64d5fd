using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

/// <summary>A version that has not been stored.</summary>
internal sealed record VersionDraft(Table Table, ValueKind Values, string Source, VersionOrigin Origin)
{
    public Warning[] Warnings { get; init; } = [];

    public int? RestoredFrom { get; init; }

    /// <summary>Adds what is doubtful in the table. It reads every value.</summary>
    public VersionDraft Checked() => this with { Warnings = [.. Table.Check(Values), .. Warnings] };

    public bool IsSameAs(DatasetVersion? version) =>
        version?.Hash == Table.Hash && version.Values == OptionText.Name(Values);

    public DatasetVersion After(DatasetVersion? previous, DateTimeOffset now, string by) => new()
    {
        Number = (previous?.Number ?? 0) + 1,
        Hash = Table.Hash,
        Values = OptionText.Name(Values),
        Source = Source,
        Rows = Table.RowCount,
        AssetCount = Table.Assets.Count,
        FirstDate = Table.Dates?[0],
        LastDate = Table.Dates?[^1],
        Origin = Origin,
        AppendedTo = Origin == VersionOrigin.Append ? previous!.AppendedTo ?? previous.Number : null,
        RestoredFrom = RestoredFrom,
        CreatedAt = now,
        CreatedBy = by,
        Warnings = Warnings,
    };
}

internal static class DatasetVersions
{
    /// <summary>The version of that number, if its data is still stored.</summary>
    public static DatasetVersion Kept(this Dataset dataset, int number) =>
        Array.Find(dataset.Versions, version => version.Number == number) switch
        {
            null => throw new RefusalException(
                Refusal.NotFound,
                $"The dataset '{dataset.Name}' has no version {number}. Give one from 1 to {dataset.Newest.Number}."),
            { IsExpired: true } => throw new RefusalException(
                Refusal.NotFound,
                $"Version {number} of the dataset '{dataset.Name}' has expired. "
                + "Choose another, or take it from a backup."),
            var version => version,
        };
}
