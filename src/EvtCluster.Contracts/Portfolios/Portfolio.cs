using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Contracts;

/// <summary>A portfolio at a glance.</summary>
[GenerateSerializer, Immutable, Alias("evt.portfolio")]
public sealed record Portfolio
{
    /// <summary>The portfolio's name.</summary>
    [Id(0)]
    public required string Name { get; init; }

    /// <summary>What it holds.</summary>
    [Id(1)]
    public required PortfolioDefinition Definition { get; init; }

    /// <summary>The fit that queries read.</summary>
    [Id(2)]
    public required SnapshotStamp Snapshot { get; init; }

    /// <summary>The figures of its own tail model at the limits' level; long-run ones by default.</summary>
    [Id(3)]
    public required Headline Headline { get; init; }

    /// <summary>What was doubtful in the data or the fit.</summary>
    [Id(4)]
    public Warning[] Warnings { get; init; } = [];

    /// <summary>Why the dataset's newest version could not be fitted. The older fit then still answers.</summary>
    [Id(5)]
    public string? RefitFailure { get; init; }

    /// <summary>The newest finished run of any of its schedules.</summary>
    [Id(6)]
    public PortfolioRun? LastRun { get; init; }

    /// <summary>What needs attention now.</summary>
    [Id(7)]
    public Alert[] Alerts { get; init; } = [];

    /// <summary>Changes with each edit, and not with a refit or a run. It is the portfolio's ETag.</summary>
    [Id(8)]
    public string Revision { get; init; } = "";

    /// <summary>Each limit that is set, with the present book's figure.</summary>
    [Id(9)]
    public LimitUse[] Limits { get; init; } = [];

    /// <summary>How old the book's own data is.</summary>
    [Id(10)]
    public DataAge? Data { get; init; }

    /// <summary>
    /// Whether something has changed since the figures were computed, because its refit is under way or has failed.
    /// </summary>
    [Id(11)]
    public bool OutOfDate { get; init; }

    /// <summary>The next period's risk at the limits' level; null, with a warning, where there is none.</summary>
    [Id(12)]
    public ForecastHeadline? Forecast { get; init; }
}

/// <summary>A book's figures at one level, in its loss unit. Null is infinite or not computed.</summary>
[GenerateSerializer, Immutable, Alias("evt.headline")]
public sealed record Headline
{
    /// <summary>The level, such as 0.99.</summary>
    [Id(0)]
    public required double Level { get; init; }

    /// <summary>Nominal VaR.</summary>
    [Id(1)]
    public double? ValueAtRisk { get; init; }

    /// <summary>Nominal ES.</summary>
    [Id(2)]
    public double? ExpectedShortfall { get; init; }

    /// <summary>Worst-case VaR in the portfolio's ball.</summary>
    [Id(3)]
    public double? RobustValueAtRisk { get; init; }

    /// <summary>Worst-case ES in the portfolio's ball.</summary>
    [Id(4)]
    public double? RobustExpectedShortfall { get; init; }

    /// <summary>In a run, the largest max-stable ES of a block's stress loss that its sweep found.</summary>
    [Id(5)]
    public double? StressExpectedShortfall { get; init; }

    /// <summary>The horizon of the VaR and ES. It is null in a run that release 0.1.0 recorded.</summary>
    [Id(6)]
    public Horizon? Horizon { get; init; }

    /// <summary>The horizon of the stress ES; null where there is no joint model.</summary>
    [Id(7)]
    public Horizon? StressHorizon { get; init; }
}

/// <summary>The answer to a risk query.</summary>
[GenerateSerializer, Immutable, Alias("evt.portfolio-risk")]
public sealed record PortfolioRisk
{
    /// <summary>The data that it rests on.</summary>
    [Id(0)]
    public required SnapshotStamp Snapshot { get; init; }

    /// <summary>The figures, their options and their warnings, those of the data included.</summary>
    [Id(1)]
    public required RiskResult Risk { get; init; }
}

/// <summary>The answer to a query about a joint event.</summary>
[GenerateSerializer, Immutable, Alias("evt.portfolio-probability")]
public sealed record PortfolioProbability
{
    /// <summary>The fit that it rests on.</summary>
    [Id(0)]
    public required SnapshotStamp Snapshot { get; init; }

    /// <summary>The probabilities.</summary>
    [Id(1)]
    public required JointProbabilityResult Result { get; init; }
}
