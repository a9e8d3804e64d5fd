using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// The radii that the data asks for. A radius is null where the data cannot tell, and its reason says why.
/// </summary>
public sealed record CalibrationResult
{
    /// <summary>The Rényi radius for the book's VaR.</summary>
    public required RenyiAdvice Renyi { get; init; }

    /// <summary>Each adversary's budget for the stress loss's ES, in the order asked.</summary>
    public required AdversaryAdvice[] Adversaries { get; init; }

    /// <summary>With the filter, the block that the adversaries' figures are for; else null.</summary>
    public NextBlock? NextBlock { get; init; }

    /// <summary>The unit of every amount, if it is known.</summary>
    public string? Unit { get; init; }

    /// <summary>The options that reproduce this result.</summary>
    public required CalibrationOptions Options { get; init; }

    /// <summary>What must be known before relying on it.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}

/// <summary>The smallest Rényi radius whose walk-forward record proves that the VaR covers its level.</summary>
public sealed record RenyiAdvice
{
    /// <summary>The level of the VaR.</summary>
    public required double Level { get; init; }

    /// <summary>The ball's order.</summary>
    public required double Order { get; init; }

    /// <summary>The radius, rounded up to three digits; null where the record cannot tell.</summary>
    public double? Delta { get; init; }

    /// <summary>Why, in a sentence.</summary>
    public required string Reason { get; init; }

    /// <summary>The length of the record.</summary>
    public int Forecasts { get; init; }

    /// <summary>The breaches of the model's own VaR.</summary>
    public int? NominalBreaches { get; init; }

    /// <summary>The most breaches that still prove cover at the confidence.</summary>
    public int? AllowedBreaches { get; init; }

    /// <summary>The breaches of the worst-case VaR at <see cref="Delta"/>.</summary>
    public int? Breaches { get; init; }

    /// <summary>What the radius costs today, on a fit to the whole series.</summary>
    public CapitalCost? Capital { get; init; }
}

/// <summary>The VaR and ES without and with the ball, in loss units; null where infinite.</summary>
public sealed record CapitalCost(
    double? ValueAtRisk, double? RobustValueAtRisk, double? ExpectedShortfall, double? RobustExpectedShortfall)
{
    /// <summary>How much the ball adds to the VaR.</summary>
    public double? ExtraValueAtRisk => RobustValueAtRisk - ValueAtRisk;

    /// <summary>How much it adds to the ES.</summary>
    public double? ExtraExpectedShortfall => RobustExpectedShortfall - ExpectedShortfall;
}

/// <summary>
/// The smallest budget at which the model of all the data reaches the ES that its walk-forward record asks for. Amounts
/// are in loss units.
/// </summary>
public sealed record AdversaryAdvice
{
    /// <summary>What may be changed.</summary>
    public required Adversary Adversary { get; init; }

    /// <summary>The level of the stress loss's ES.</summary>
    public required double Level { get; init; }

    /// <summary>The smallest budget found to cover; null where none does, or the data cannot tell.</summary>
    public double? Delta { get; init; }

    /// <summary>Why, in a sentence.</summary>
    public required string Reason { get; init; }

    /// <summary>
    /// <see cref="Delta"/> over the model's summed GEV scales. That share of a later model's follows volatility.
    /// </summary>
    public double? Share { get; init; }

    /// <summary>
    /// The blocks forecast, brought to the model's level and scale; null where they are too few to judge by.
    /// </summary>
    public HeldOutShortfall? HeldOut { get; init; }

    /// <summary>The stress ES of the model of all the data.</summary>
    public double? Nominal { get; init; }

    /// <summary>Its worst case at <see cref="Delta"/>.</summary>
    public double? Value { get; init; }

    /// <summary>The simulation error of <see cref="Value"/>.</summary>
    public double? StandardError { get; init; }

    /// <summary>The number of adversaries trained in the search.</summary>
    public int Trainings { get; init; }
}
