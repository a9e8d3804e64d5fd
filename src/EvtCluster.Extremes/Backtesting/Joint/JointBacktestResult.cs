using System.Diagnostics.CodeAnalysis;

namespace EvtCluster.Extremes.Backtesting.Joint;

/// <summary>
/// A joint model's walk-forward record for the stress loss, with one forecast a block. Its own score is that of the
/// adversary's forecasts where there is one, else of the model's.
/// </summary>
public sealed record JointBacktestResult : BacktestScore
{
    /// <summary>For readers of JSON.</summary>
    public JointBacktestResult()
    {
    }

    [SetsRequiredMembers]
    internal JointBacktestResult(BacktestScore score, JointBacktestOptions options, BacktestDays days)
        : base(score) => (Options, Days) = (options, days);

    /// <summary>With an adversary, the score of the same model without it.</summary>
    public BacktestScore? Nominal { get; init; }

    /// <summary>The options that reproduce the record, with the block, window and refit filled in.</summary>
    public required JointBacktestOptions Options { get; init; }

    /// <summary>The unit of every amount, if it is known.</summary>
    public string? Unit { get; init; }

    /// <summary>What must be known before relying on it.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <inheritdoc cref="JointBacktestPart.Fits"/>
    public IReadOnlyList<WindowFit> Fits { get; init; } = [];

    /// <inheritdoc cref="JointBacktestPart.Scales"/>
    public IReadOnlyList<double> Scales { get; init; } = [];

    /// <summary>
    /// Every block's forecasts and the stress loss that came. A block's date is that of its first row.
    /// </summary>
    public required BacktestDays Days { get; init; }
}
