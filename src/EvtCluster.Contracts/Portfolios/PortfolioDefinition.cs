using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Contracts;

/// <summary>What a portfolio holds and how it is modelled.</summary>
[GenerateSerializer, Immutable, Alias("evt.portfolio-definition")]
public sealed record PortfolioDefinition
{
    /// <summary>The name of its dataset.</summary>
    [Id(0)]
    public required string Dataset { get; init; }

    /// <summary>Exposure by asset; negative is short. Leave it out to model one column with an exposure of 1.</summary>
    [Id(1)]
    public Dictionary<string, double>? Positions { get; init; }

    /// <summary>The column to model where there are no positions.</summary>
    [Id(2)]
    public string? Column { get; init; }

    /// <summary>The unit of the exposures, and so of every loss, such as USD. It is only a label.</summary>
    [Id(3)]
    public string? Unit { get; init; }

    /// <summary>How the book's tail is fitted. Null is a GPD tail in a Rényi ball of order 2 and radius 0.01.</summary>
    [Id(4)]
    public RiskOptions? Risk { get; init; }

    /// <summary>How the joint model is fitted. Null is a one-layer dMNN on weekly maxima.</summary>
    [Id(5)]
    public JointFitOptions? Joint { get; init; }

    /// <summary>What the figures are checked against.</summary>
    [Id(6)]
    public RiskLimits? Limits { get; init; }

    /// <summary>What reports call the portfolio; its name by default.</summary>
    [Id(7)]
    public string? Title { get; init; }

    /// <summary>What was doubtful where the positions came from. It is shown among the warnings.</summary>
    [Id(8)]
    public Warning[]? Remarks { get; init; }
}

/// <summary>The most that a portfolio's figures may be, in its loss unit. Null sets no limit.</summary>
[GenerateSerializer, Immutable, Alias("evt.risk-limits")]
public sealed record RiskLimits
{
    /// <summary>The level of the headline figures, and so of these limits.</summary>
    [Id(0)]
    public double Level { get; init; } = 0.99;

    /// <summary>The limit on nominal VaR.</summary>
    [Id(1)]
    public double? ValueAtRisk { get; init; }

    /// <summary>The limit on nominal ES.</summary>
    [Id(2)]
    public double? ExpectedShortfall { get; init; }

    /// <summary>The limit on worst-case VaR.</summary>
    [Id(3)]
    public double? RobustValueAtRisk { get; init; }

    /// <summary>The limit on worst-case ES.</summary>
    [Id(4)]
    public double? RobustExpectedShortfall { get; init; }

    /// <summary>The limit on the largest max-stable stress ES at this level in a run's sweep.</summary>
    [Id(5)]
    public double? StressExpectedShortfall { get; init; }

    /// <summary>Data whose last date is more days ago than this is stale.</summary>
    [Id(6)]
    public int DataAgeDays { get; init; } = 5;

    /// <summary>The share of a limit, such as 0.8, from which a figure is a warning. Null gives no warnings.</summary>
    [Id(7)]
    public double? WarnAt { get; init; }
}
