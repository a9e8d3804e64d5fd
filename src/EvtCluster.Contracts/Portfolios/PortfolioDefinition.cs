using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Contracts;

/// <summary>What a portfolio holds and how it is modelled.</summary>
[GenerateSerializer, Immutable, Alias("evt.portfolio-definition")]
public sealed record PortfolioDefinition
{
    /// <summary>The name of its dataset. A roll-up has none.</summary>
    [Id(0)]
    public string Dataset { get; init; } = "";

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

    /// <summary>In place of <see cref="Positions"/>: lines with quantities, currencies, valuations or tags.</summary>
    [Id(9)]
    public PositionLine[]? Lines { get; init; }

    /// <summary>Further datasets that hold some of its assets. They are joined with the first on their dates.</summary>
    [Id(10)]
    public string[]? Datasets { get; init; }

    /// <summary>The code of the currency that losses are given in. Without one, nothing is converted.</summary>
    [Id(11)]
    public string? Base { get; init; }

    /// <summary>The name of the dataset of exchange rates.</summary>
    [Id(12)]
    public string? Fx { get; init; }

    /// <summary>A column of the rates that is named by one currency holds its units for one of this.</summary>
    [Id(13)]
    public string? FxPer { get; init; }

    /// <summary>The currency that exposures are written in; each line's own by default.</summary>
    [Id(14)]
    public ExposureCurrency? ExposuresIn { get; init; }

    /// <summary>What is done about a missing price; its row is dropped by default.</summary>
    [Id(15)]
    public GapRule? Gaps { get; init; }

    /// <summary>A price's move across more calendar days than this is left out.</summary>
    [Id(16)]
    public int? LongestGap { get; init; }

    /// <summary>Makes it a roll-up, which holds all that these portfolios hold and nothing of its own.</summary>
    [Id(17)]
    public string[]? Children { get; init; }

    /// <summary>Scenarios that are kept with the book, by name.</summary>
    [Id(18)]
    public Dictionary<string, NamedScenario>? Scenarios { get; init; }
}

/// <summary>Either a past range of dates, or moves of one's own choosing.</summary>
[GenerateSerializer, Immutable, Alias("evt.named-scenario")]
public sealed record NamedScenario
{
    /// <summary>The first day whose loss counts.</summary>
    [Id(0)]
    public DateOnly? From { get; init; }

    /// <summary>The last day whose loss counts.</summary>
    [Id(1)]
    public DateOnly? To { get; init; }

    /// <summary>
    /// The move of each asset or currency, such as -0.2 for a fall of 20%. For a line with an absolute shift it is the
    /// change in the price. What is not named does not move.
    /// </summary>
    [Id(2)]
    public Dictionary<string, double>? Shocks { get; init; }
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

    /// <summary>The limit on the forecast VaR.</summary>
    [Id(8)]
    public double? ForecastValueAtRisk { get; init; }

    /// <summary>The limit on the forecast ES.</summary>
    [Id(9)]
    public double? ForecastExpectedShortfall { get; init; }
}
