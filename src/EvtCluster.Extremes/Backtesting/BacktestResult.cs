using System.Diagnostics.CodeAnalysis;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// A walk-forward record. Its own score is that of the worst-case forecasts where there is a ball, else of the model's.
/// </summary>
public sealed record BacktestResult : BacktestScore
{
    /// <summary>For readers of JSON.</summary>
    public BacktestResult()
    {
    }

    [SetsRequiredMembers]
    internal BacktestResult(BacktestScore score, BacktestOptions options, BacktestDays days)
        : base(score) => (Options, Days) = (options, days);

    /// <summary>With a ball, the score of the same model without it.</summary>
    public BacktestScore? Nominal { get; init; }

    /// <summary>The options that reproduce the record, with the window filled in.</summary>
    public required BacktestOptions Options { get; init; }

    /// <summary>What one row spans, and so the forecasts' horizon.</summary>
    public RowPeriod Period { get; init; }

    /// <summary>The unit of every amount, where it is known.</summary>
    public string? Unit { get; init; }

    /// <summary>What must be known before relying on it.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The fit of each window.</summary>
    public IReadOnlyList<WindowFit> Fits { get; init; } = [];

    /// <summary>Every forecast and the loss that followed it.</summary>
    public required BacktestDays Days { get; init; }
}

/// <summary>The days forecast, oldest first, in loss units.</summary>
/// <param name="Dates">Null for an undated series.</param>
/// <param name="Losses">What came.</param>
/// <param name="Nominal">The model's forecasts.</param>
/// <param name="Robust">The worst cases in the ball, if there is one.</param>
public sealed record BacktestDays(
    IReadOnlyList<DateOnly>? Dates, IReadOnlyList<double> Losses, ForecastPath Nominal, ForecastPath? Robust);
