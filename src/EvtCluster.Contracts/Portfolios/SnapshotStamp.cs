namespace EvtCluster.Contracts;

/// <summary>What a figure was computed from.</summary>
[GenerateSerializer, Immutable, Alias("evt.snapshot-stamp")]
public sealed record SnapshotStamp
{
    [Id(6)]
    private readonly DataSource[]? sources;

    /// <summary>A hash of the data, positions, options, seed and program version.</summary>
    [Id(0)]
    public required string Id { get; init; }

    /// <summary>The dataset's name; the first, where there are several.</summary>
    [Id(1)]
    public required string Dataset { get; init; }

    /// <summary>The version of that dataset.</summary>
    [Id(2)]
    public required DatasetVersion Data { get; init; }

    /// <summary>The version of EvtCluster that made the fit.</summary>
    [Id(3)]
    public required string Version { get; init; }

    /// <summary>When it was made.</summary>
    [Id(4)]
    public required DateTimeOffset FittedAt { get; init; }

    /// <summary>The label of the loss unit.</summary>
    [Id(5)]
    public string? Unit { get; init; }

    /// <summary>Every dataset that was used, exchange rates included, each with its version.</summary>
    public DataSource[] Sources
    {
        get => sources ?? [new DataSource { Dataset = Dataset, Data = Data }];
        init => sources = value;
    }

    /// <summary>In a roll-up, the portfolios that it is made of, at every depth.</summary>
    [Id(7)]
    public string[] Members { get; init; } = [];

    /// <summary>In a fit that was made for a past day, the day after which the data was ignored.</summary>
    [Id(8)]
    public DateOnly? AsOf { get; init; }
}

/// <summary>One version of one dataset.</summary>
[GenerateSerializer, Immutable, Alias("evt.data-source")]
public sealed record DataSource
{
    /// <summary>The dataset's name.</summary>
    [Id(0)]
    public required string Dataset { get; init; }

    /// <summary>The version.</summary>
    [Id(1)]
    public required DatasetVersion Data { get; init; }
}
