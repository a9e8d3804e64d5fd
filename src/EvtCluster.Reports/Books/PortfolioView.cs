using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Reports.Books;

/// <summary>All that is known of one book on one version of its data. What was not computed is null or empty.</summary>
public sealed record PortfolioView
{
    public required string Title { get; init; }

    /// <summary>The label of the loss unit, if it has one.</summary>
    public string? Unit { get; init; }

    public required PositionLosses Losses { get; init; }

    public required IReadOnlyList<double> Exposures { get; init; }

    public required RiskResult Risk { get; init; }

    /// <summary>The level that the summary speaks of.</summary>
    public required double Level { get; init; }

    /// <summary>The next observation's risk at today's volatility.</summary>
    public RiskResult? Conditional { get; init; }

    public IReadOnlyList<Contribution> Contributions { get; init; } = [];

    public JointFit? Joint { get; init; }

    public IReadOnlyList<StressCell> StressCells { get; init; } = [];

    public IReadOnlyList<RenyiCell> RenyiCells { get; init; } = [];

    /// <summary>The stress cell whose contributions and worst model are shown.</summary>
    public StressCell? Featured { get; init; }

    public JointModel? WorstModel { get; init; }

    public CalibrationResult? Calibration { get; init; }

    public BacktestResult? Backtest { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public IReadOnlyList<(string Name, string Value)> Provenance { get; init; } = [];

    public string UnitName => UnitLabel(Unit);

    public RiskRow Headline => Risk.Rows.MinBy(row => Math.Abs(row.Level - Level))!;

    /// <summary>What one of the joint model's blocks is called, such as "week".</summary>
    public string BlockName =>
        Joint?.Block is { } block ? block.RowCount is { } rows ? $"block of {rows} rows" : block.ToString() : "block";

    /// <summary>What one row of the data spans: "day" where the dates show that, else "period".</summary>
    public string Period => Losses.Total.Dates is { } dates
        && dates.Zip(dates.Skip(1), (before, date) => date.DayNumber - before.DayNumber).ToArray() is var gaps
        && !gaps.Contains(0) && 2 * gaps.Count(gap => gap == 1) > gaps.Length
            ? "day"
            : "period";

    public static string UnitLabel(string? unit) => unit ?? "loss units";

    /// <summary>
    /// The max-stable cell at the advised budget or the next above it; without advice, at the grid's middle budget.
    /// </summary>
    public static StressCell? Feature(IReadOnlyList<StressCell> cells, CalibrationResult? calibration)
    {
        var advice = calibration?.Adversaries.FirstOrDefault(advice => advice.Adversary == Adversary.MaxStable);
        var curve = cells.Where(cell => cell.Value is not null)
            .GroupBy(cell => (cell.Level, cell.Adversary))
            .MinBy(curve =>
                (
                    curve.Key.Adversary != Adversary.MaxStable,
                    Math.Abs(curve.Key.Level - (advice?.Level ?? 0.95)),
                    curve.Key.Adversary))
            ?.OrderBy(cell => cell.Delta).ToArray();
        return advice?.Delta is { } budget
            ? curve?.FirstOrDefault(cell => cell.Delta > 0 && cell.Delta >= budget) ?? curve?[^1]
            : curve?[curve.Length / 2];
    }
}
