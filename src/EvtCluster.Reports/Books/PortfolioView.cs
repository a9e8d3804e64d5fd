using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Reports.Books;

/// <summary>
/// All that is known of one book on one version of its data, for the report, the pages and the workbook alike. What
/// was not computed is null or empty.
/// </summary>
public sealed record PortfolioView
{
    public required string Title { get; init; }

    /// <summary>The label of the loss unit, if it has one.</summary>
    public string? Unit { get; init; }

    public required PositionLosses Losses { get; init; }

    /// <summary>In the order of the losses' names.</summary>
    public required IReadOnlyList<double> Exposures { get; init; }

    /// <summary>The lines as they were understood.</summary>
    public IReadOnlyList<ValuedPosition> Positions { get; init; } = [];

    /// <summary>Null where the book has none, and a warning then says why.</summary>
    public ForecastResult? Forecast { get; init; }

    /// <summary>Empty for any fit but the present one, since limits apply to the present book.</summary>
    public IReadOnlyList<LimitUse> Limits { get; init; } = [];

    public required OwnModelView Own { get; init; }

    public StressView NextBlock { get; init; } = new();

    public StressView LongRun { get; init; } = new();

    /// <summary>What is doubtful in the data, and what was left out.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Those of the joint models and their sweeps.</summary>
    public IReadOnlyList<Warning> StressWarnings { get; init; } = [];

    public IReadOnlyList<(string Name, string Value)> Provenance { get; init; } = [];

    public string UnitName => UnitLabel(Unit);

    public RowPeriod Period => Own.Risk.Period;

    public bool HasStress => NextBlock.Cells.Count + LongRun.Cells.Count > 0;

    public bool HasDependence => (NextBlock.Joint ?? LongRun.Joint)?.Model.Dimension > 1;

    public static string UnitLabel(string? unit) => unit ?? RiskSummary.NoUnit;
}
