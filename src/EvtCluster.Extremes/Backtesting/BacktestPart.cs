namespace EvtCluster.Extremes.Backtesting;

/// <summary>The forecasts of some neighbouring windows: what one worker hands back.</summary>
public sealed record BacktestPart
{
    /// <summary>Its place among the parts, from 0.</summary>
    public required int Index { get; init; }

    /// <summary>The model's own forecasts.</summary>
    public required ForecastPath Nominal { get; init; }

    /// <summary>The worst cases in the ball, if there is one.</summary>
    public ForecastPath? Robust { get; init; }

    /// <summary>
    /// With a Rényi ball, each day's radius beyond which the worst-case VaR would have covered its loss: 0 if the
    /// model's own did, and null if none would.
    /// </summary>
    public IReadOnlyList<double?>? CoveringDeltas { get; init; }

    /// <summary>The fit of each window.</summary>
    public required IReadOnlyList<WindowFit> Fits { get; init; }

    /// <summary>The first warning of each kind from these windows.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}

/// <summary>What was fitted to one window.</summary>
/// <param name="Start">The index of its first forecast among all forecasts, from 0.</param>
/// <param name="Shape">The tail's shape ξ; null for historical simulation.</param>
/// <param name="Order">The order of its Rényi ball, if any.</param>
/// <param name="Delta">The radius of its ball, if any.</param>
/// <param name="WarningCodes">The kinds of warning that the fit gave.</param>
public sealed record WindowFit(
    int Start, double? Shape, double? Order, double? Delta, IReadOnlyList<string> WarningCodes);
