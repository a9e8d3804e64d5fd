using System.Text.Json.Serialization;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Backtesting.Joint;
using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Contracts;

/// <summary>What a job computes.</summary>
public enum JobKind
{
    /// <summary>Worst cases over a grid of levels and δ.</summary>
    Sweep,

    /// <summary>A walk-forward test of a model.</summary>
    Backtest,

    /// <summary>The δ that the data supports.</summary>
    Calibration,

    /// <summary>A walk-forward test of the joint model's stress loss.</summary>
    JointBacktest,
}

/// <summary>The options of one kind of job.</summary>
[GenerateSerializer, Immutable, Alias("evt.job-options")]
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(SweepJobOptions), "sweep")]
[JsonDerivedType(typeof(BacktestJobOptions), "backtest")]
[JsonDerivedType(typeof(CalibrationJobOptions), "calibration")]
[JsonDerivedType(typeof(JointBacktestJobOptions), "joint-backtest")]
public abstract record JobOptions
{
    internal abstract JobKind Kind { get; }

    /// <summary>Whether the job is about the next block's joint model, and not the long-run one.</summary>
    public virtual bool IsFiltered() => false;
}

/// <summary>A sweep's options.</summary>
/// <param name="Grid">Its levels, budgets and radii.</param>
[GenerateSerializer, Immutable, Alias("evt.sweep-job-options")]
public sealed record SweepJobOptions([property: Id(0), JsonRequired] SweepRequest Grid) : JobOptions
{
    internal override JobKind Kind => JobKind.Sweep;

    /// <inheritdoc/>
    public override bool IsFiltered() => Grid.Filter == true;
}

/// <summary>A backtest's options.</summary>
/// <param name="Backtest">The model, the level and the windows.</param>
[GenerateSerializer, Immutable, Alias("evt.backtest-job-options")]
public sealed record BacktestJobOptions([property: Id(0), JsonRequired] BacktestOptions Backtest) : JobOptions
{
    internal override JobKind Kind => JobKind.Backtest;
}

/// <summary>A calibration's options.</summary>
/// <param name="Calibration">What δ must cover, and how surely.</param>
[GenerateSerializer, Immutable, Alias("evt.calibration-job-options")]
public sealed record CalibrationJobOptions([property: Id(0), JsonRequired] CalibrationOptions Calibration)
    : JobOptions
{
    internal override JobKind Kind => JobKind.Calibration;

    /// <inheritdoc/>
    public override bool IsFiltered() => Calibration.Filter;
}

/// <summary>A joint backtest's options.</summary>
/// <param name="JointBacktest">The model, the level, the windows and any adversary.</param>
[GenerateSerializer, Immutable, Alias("evt.joint-backtest-job-options")]
public sealed record JointBacktestJobOptions([property: Id(0), JsonRequired] JointBacktestOptions JointBacktest)
    : JobOptions
{
    internal override JobKind Kind => JobKind.JointBacktest;

    /// <inheritdoc/>
    public override bool IsFiltered() => JointBacktest.Fit.Filter;
}

/// <summary>A job with its results so far.</summary>
[GenerateSerializer, Immutable, Alias("evt.job-result")]
public sealed record JobResult
{
    /// <summary>The status.</summary>
    [Id(0)]
    public required Job Job { get; init; }

    /// <summary>
    /// A sweep's finished adversary cells. Each has inherited any better model from a smaller δ or a narrower
    /// adversary.
    /// </summary>
    [Id(1)]
    public StressCell[] StressCells { get; init; } = [];

    /// <summary>A sweep's Rényi cells.</summary>
    [Id(2)]
    public RenyiCell[] RenyiCells { get; init; } = [];

    /// <summary>A completed backtest's result.</summary>
    [Id(3)]
    public BacktestResult? Backtest { get; init; }

    /// <summary>A completed calibration's result.</summary>
    [Id(4)]
    public CalibrationResult? Calibration { get; init; }

    /// <summary>A completed joint backtest's result.</summary>
    [Id(5)]
    public JointBacktestResult? JointBacktest { get; init; }
}
