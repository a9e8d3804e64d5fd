using EvtCluster.Extremes.Backtesting.Joint;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>One worker's share of a calibration: some windows of the book's record, or of the joint model's.</summary>
public sealed record CalibrationPart
{
    /// <summary>Its place among the parts, from 0.</summary>
    public required int Index { get; init; }

    /// <summary>The windows' forecasts of the book's loss.</summary>
    public BacktestPart? Forecasts { get; init; }

    /// <summary>The windows' forecasts of the stress loss.</summary>
    public IReadOnlyList<JointBacktestPart>? StressForecasts { get; init; }

    /// <summary>Why the windows gave none.</summary>
    public string? Failure { get; init; }

    /// <inheritdoc cref="Failure"/>
    [Obsolete("Use Failure.")]
    public string? Obstacle
    {
        get => Failure;
        init => Failure = value ?? Failure;
    }

    /// <summary>An adversary's advice, in a part that release 0.1.0 made.</summary>
    [Obsolete("The advice needs every part. Read CalibrationResult.Adversaries.")]
    public AdversaryAdvice? Advice { get; init; }

    /// <summary>What its joint fits warned of.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}
