using System.Text.Json.Serialization;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Contracts;

/// <summary>A named table and its history.</summary>
[GenerateSerializer, Immutable, Alias("evt.dataset")]
public sealed record Dataset
{
    /// <summary>The dataset's name.</summary>
    [Id(0)]
    public required string Name { get; init; }

    /// <summary>The columns of the newest version.</summary>
    [Id(1)]
    public required string[] Assets { get; init; }

    /// <summary>Every version, oldest first.</summary>
    [Id(2)]
    public required DatasetVersion[] Versions { get; init; }

    /// <summary>The portfolios that use it.</summary>
    [Id(3)]
    public string[] Portfolios { get; init; } = [];

    /// <summary>
    /// Its ETag. It is new with each version, and never comes back, even if the name is deleted and reused.
    /// </summary>
    [Id(4)]
    public string Revision { get; init; } = "0";

    /// <summary>The version that portfolios are fitted to.</summary>
    [JsonIgnore]
    public DatasetVersion Newest => Versions[^1];
}

/// <summary>One immutable state of a dataset.</summary>
[GenerateSerializer, Immutable, Alias("evt.dataset-version")]
public sealed record DatasetVersion
{
    /// <summary>Counts from 1.</summary>
    [Id(0)]
    public required int Number { get; init; }

    /// <summary>SHA-256 of the content, the same whatever form the file had.</summary>
    [Id(1)]
    public required string Hash { get; init; }

    /// <summary>What the cells hold: prices, returns, log-returns, pnl or losses.</summary>
    [Id(2)]
    public required string Values { get; init; }

    /// <summary>The name of the file that it came from.</summary>
    [Id(3)]
    public required string Source { get; init; }

    /// <summary>The number of rows.</summary>
    [Id(4)]
    public required int Rows { get; init; }

    /// <summary>The oldest row's date, if the table has dates.</summary>
    [Id(5)]
    public DateOnly? FirstDate { get; init; }

    /// <summary>The newest row's date, if the table has dates.</summary>
    [Id(6)]
    public DateOnly? LastDate { get; init; }

    /// <summary>For an append, the last version that was not one.</summary>
    [Id(7)]
    public int? AppendedTo { get; init; }

    /// <summary>When it was stored.</summary>
    [Id(8)]
    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>Who stored it.</summary>
    [Id(9)]
    public required string CreatedBy { get; init; }

    /// <summary>What was doubtful in the file.</summary>
    [Id(10)]
    public Warning[] Warnings { get; init; } = [];

    /// <summary>How it was made. Release 0.1.0 did not record this.</summary>
    [Id(11)]
    public VersionOrigin? Origin { get; init; }

    /// <summary>For a restoration, the version whose content it has.</summary>
    [Id(12)]
    public int? RestoredFrom { get; init; }

    /// <summary>The number of assets. Release 0.1.0 did not record this.</summary>
    [Id(13)]
    public int? AssetCount { get; init; }

    /// <summary>Its data was pruned, so that it can no longer be downloaded, restored or computed on.</summary>
    [Id(14)]
    public bool IsExpired { get; init; }
}

/// <summary>How a dataset's version was made.</summary>
public enum VersionOrigin
{
    /// <summary>A file became the whole of the data.</summary>
    Upload,

    /// <summary>Rows were added that contradicted no stored value.</summary>
    Append,

    /// <summary>Rows were added whose values replaced stored ones.</summary>
    Correction,

    /// <summary>An earlier version's content was brought back.</summary>
    Restoration,
}

/// <summary>A file for a dataset.</summary>
[GenerateSerializer, Immutable, Alias("evt.dataset-upload")]
public sealed record DatasetUpload
{
    /// <summary>The file, in any form that <c>evt inspect</c> reads.</summary>
    [Id(0)]
    public required byte[] Content { get; init; }

    /// <summary>
    /// What the cells hold: prices, returns, log-returns, pnl or losses. Only an append may leave it out.
    /// </summary>
    [Id(1)]
    public string? Values { get; init; }

    /// <summary>The file's name, for messages and reports.</summary>
    [Id(2)]
    public string? Source { get; init; }

    /// <summary>Reading options, named as the command line's flags without their dashes.</summary>
    [Id(3)]
    public Dictionary<string, string> Reading { get; init; } = [];

    /// <summary>The content is a table that <c>evt</c> has read already, in its stored form.</summary>
    [Id(4)]
    public bool IsPacked { get; init; }
}

/// <summary>One asset's fitted tails, for an exposure of 1.</summary>
[GenerateSerializer, Immutable, Alias("evt.asset-margins")]
public sealed record AssetMargins
{
    /// <summary>The asset's name in the table.</summary>
    [Id(0)]
    public required string Asset { get; init; }

    /// <summary>The hash of the version fitted.</summary>
    [Id(1)]
    public required string DataHash { get; init; }

    /// <summary>The tail of the losses from holding it.</summary>
    [Id(2)]
    public required RiskResult LongPosition { get; init; }

    /// <summary>The tail of the losses from being short of it.</summary>
    [Id(3)]
    public required RiskResult ShortPosition { get; init; }
}
