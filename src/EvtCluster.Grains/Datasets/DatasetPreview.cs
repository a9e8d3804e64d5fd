using EvtCluster.Contracts;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

/// <summary>What an edit would do to a dataset.</summary>
[GenerateSerializer, Immutable, Alias("evt.dataset-preview")]
internal sealed record DatasetPreview
{
    /// <summary>The dataset's at the time. Send it in If-Match to confirm exactly this.</summary>
    [Id(0)]
    public required string Revision { get; init; }

    /// <summary>The newest version, with which the edit is compared.</summary>
    [Id(1)]
    public required DatasetVersion Before { get; init; }

    /// <summary>The version that the edit would make; null if it would change nothing.</summary>
    [Id(2)]
    public required DatasetVersion? After { get; init; }

    /// <summary>The stored values that would change or go. New rows are not among them.</summary>
    [Id(3)]
    public required ValueChanges Changed { get; init; }

    /// <summary>Every portfolio that would refit.</summary>
    [Id(4)]
    public required TouchedPortfolio[] Portfolios { get; init; }
}

/// <param name="Assets">The assets that it uses and whose stored values would change.</param>
[GenerateSerializer, Immutable, Alias("evt.touched-portfolio")]
internal sealed record TouchedPortfolio([property: Id(0)] string Name, [property: Id(1)] string[] Assets);

/// <summary>One value before and after. Null is a missing value.</summary>
/// <param name="Row">Counted from 1.</param>
[GenerateSerializer, Immutable, Alias("evt.value-change")]
internal sealed record ValueChange(
    [property: Id(0)] string Asset,
    [property: Id(1)] DateOnly? Date,
    [property: Id(2)] int Row,
    [property: Id(3)] double? Old,
    [property: Id(4)] double? New);

/// <param name="Count">Of all the values that differ.</param>
/// <param name="Assets">Of all the values that differ.</param>
/// <param name="Values">The first 200 of them.</param>
[GenerateSerializer, Immutable, Alias("evt.value-changes")]
internal sealed record ValueChanges(
    [property: Id(0)] long Count, [property: Id(1)] string[] Assets, [property: Id(2)] ValueChange[] Values)
{
    private const int MostListed = 200;

    public static ValueChanges None { get; } = new(0, [], []);

    public static ValueChanges Between(Table before, Table after)
    {
        var (count, assets, listed) = (0L, new HashSet<string>(), new List<ValueChange>());
        foreach (var change in Table.Differences(before, after))
        {
            assets.Add(change.Asset);
            if (++count <= MostListed)
            {
                listed.Add(new ValueChange(change.Asset, change.Date, change.Row, change.Old, change.New));
            }
        }

        return new(count, [.. assets], [.. listed]);
    }
}
