using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Backtesting.Joint;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Reports;

/// <summary>
/// What is known of one joint model of a book: the next block's or the long-run one. What was not computed is null or
/// empty.
/// </summary>
public sealed record StressView
{
    public JointFit? Joint { get; init; }

    /// <summary>The finished cells of a sweep on that model.</summary>
    public IReadOnlyList<StressCell> Cells { get; init; } = [];

    /// <summary>Its adversaries' advice is shown only if it is for this kind of model.</summary>
    public CalibrationResult? Calibration { get; init; }

    /// <summary>The walk-forward record of this kind of model.</summary>
    public JointBacktestResult? Backtest { get; init; }

    /// <summary>The cell whose worst model is shown.</summary>
    public StressCell? Featured { get; init; }

    public JointModel? WorstModel { get; init; }

    /// <summary>The label of the loss unit, if it has one.</summary>
    public string? Unit { get; init; }

    public string UnitName => Unit ?? RiskSummary.NoUnit;

    public bool IsNextBlock => Joint?.Model.NextBlock is not null;

    /// <summary>What one of the model's blocks is called, such as "week".</summary>
    public string BlockName => BlockWords.Noun(Joint?.Block);

    /// <summary>What one of the model's columns is called: "position", or such as "desk".</summary>
    public string ColumnName => Joint?.Model.By ?? "position";

    /// <summary>Such as "the week after 2001-01-02".</summary>
    public string Horizon => Joint is null ? "one block" : BlockWords.Horizon(Joint.Model);

    /// <summary>The recommended budgets. One that was calibrated for another model says nothing of this one.</summary>
    public IReadOnlyList<AdversaryAdvice> Advice =>
        Calibration is { Options: var options } && Joint is { } joint
        && (options.Filter, options.By) == (IsNextBlock, joint.Options.By)
        && (options.Block ?? joint.Block) == joint.Block
            ? Calibration.Adversaries
            : [];

    /// <summary>
    /// The max-stable cell at the advised budget or the next above it; without advice, at the grid's middle budget.
    /// </summary>
    public StressCell? Feature()
    {
        var advice = Advice.FirstOrDefault(advice => advice.Adversary == Adversary.MaxStable);
        double Distance(double level) => Math.Abs(level - (advice?.Level ?? new StressRequest().Level));
        var curve = Cells.Where(cell => cell.Value is not null)
            .GroupBy(cell => (cell.Level, cell.Adversary))
            .MinBy(some => (some.Key.Adversary != Adversary.MaxStable, Distance(some.Key.Level), some.Key.Adversary))
            ?.OrderBy(cell => cell.Delta).ToArray();
        return advice?.Delta is { } budget
            ? curve?.FirstOrDefault(cell => cell.Delta > 0 && cell.Delta >= budget) ?? curve?[^1]
            : curve?[curve.Length / 2];
    }
}
