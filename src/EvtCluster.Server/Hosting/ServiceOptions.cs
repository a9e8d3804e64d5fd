using EvtCluster.Grains;
using EvtCluster.Server.Access.SignOn;

namespace EvtCluster.Server.Hosting;

/// <summary>How <c>evt serve</c> was asked to run.</summary>
internal sealed record ServiceOptions
{
    public required IReadOnlyList<string> Urls { get; init; }

    public required ClusterSettings Cluster { get; init; }

    public SiloNetwork Network { get; init; } = new();

    public ServiceLimits Limits { get; init; } = new();

    /// <summary>The secret of the key named admin. Null makes one at the first start.</summary>
    public string? AdminKey { get; init; }

    /// <summary>Null takes keys alone.</summary>
    public SignOnSettings? SignOn { get; init; }

    /// <summary>Where users reach the service, if that is through a reverse proxy.</summary>
    public PublicAddress? PublicAddress { get; init; }
}

/// <summary>What one request may ask for.</summary>
internal sealed record ServiceLimits
{
    /// <summary>An upload is held whole in memory, with its table, and travels in one message to its grain.</summary>
    public const int LargestUploadMegabytes = 900;
    public const int PositionsMegabytes = 16;
    public const int JsonBytes = 1 << 20;
    public const int PageSize = 1000;
    public const int ScenarioValues = 20_000_000;

    public int UploadMegabytes { get; init; } = 256;

    /// <summary>For one key on one frontend; twice as many may come at once. 0 sets no limit.</summary>
    public int RequestsPerSecond { get; init; } = 2000;
}
