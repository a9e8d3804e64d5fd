using EvtCluster.Contracts;
using EvtCluster.Grains.Audit;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Datasets;

/// <summary>A version as the record of changes shows it.</summary>
internal sealed record VersionRecord(int Version, string Hash, string Values, int Rows, DateOnly? LastDate)
{
    /// <summary>The values that a correction or a restoration changed, by asset and date.</summary>
    public Dictionary<string, double?> Cells { get; init; } = [];

    public static VersionRecord? Of(DatasetVersion? version) =>
        version is null ? null : new(version.Number, version.Hash, version.Values, version.Rows, version.LastDate);

    public static void Add(
        Changes changes,
        TimeProvider clock,
        string dataset,
        DatasetVersion? before,
        DatasetVersion after,
        ValueChanges changed)
    {
        var (action, remark) = after.Origin switch
        {
            VersionOrigin.Correction => ("dataset.correct", $"; {changed.Count} value(s) corrected"),
            VersionOrigin.Restoration => ("dataset.restore", $"; as version {after.RestoredFrom}"),
            _ when before is null => ("dataset.create", ""),
            _ => ("dataset.change", ""),
        };
        changes.Record(
            clock,
            after.CreatedBy,
            action,
            dataset,
            $"version {after.Number}, {after.Rows} rows{remark}",
            Of(before)?.With(changed, value => value.Old),
            Of(after)!.With(changed, value => value.New));
    }

    private VersionRecord With(ValueChanges changed, Func<ValueChange, double?> side)
    {
        Dictionary<string, double?> cells = [];
        foreach (var value in changed.Values)
        {
            // Events share dates, and an undated table has none.
            if (value.Date is null || !cells.TryAdd($"{value.Asset} {value.Date:O}", side(value)))
            {
                cells[$"{value.Asset} row {value.Row}"] = side(value);
            }
        }

        return this with { Cells = cells };
    }
}
