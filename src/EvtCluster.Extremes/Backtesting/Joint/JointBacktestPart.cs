namespace EvtCluster.Extremes.Backtesting.Joint;

/// <summary>The forecasts of the stress loss from some neighbouring windows: what one worker hands back.</summary>
public sealed record JointBacktestPart
{
    /// <summary>Its place among the parts, from 0.</summary>
    public required int Index { get; init; }

    /// <summary>The model's own forecasts, one a block.</summary>
    public required ForecastPath Nominal { get; init; }

    /// <summary>The adversary's, if there is one.</summary>
    public ForecastPath? Robust { get; init; }

    /// <summary>Each block's summed GEV scales, in loss units.</summary>
    public required IReadOnlyList<double> Scales { get; init; }

    /// <summary>The fit of each window. Its shape is the margins' mean, weighted by their scales.</summary>
    public required IReadOnlyList<WindowFit> Fits { get; init; }

    /// <summary>The first warning of each kind from these windows.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    internal static JointBacktestPart Join(int index, IReadOnlyList<JointBacktestPart> parts) => new()
    {
        Index = index,
        Nominal = ForecastPath.Join([.. parts.Select(part => part.Nominal)]),
        Robust = parts[0].Robust is null ? null : ForecastPath.Join([.. parts.Select(part => part.Robust!)]),
        Scales = [.. parts.SelectMany(part => part.Scales)],
        Fits = [.. parts.SelectMany(part => part.Fits)],
        Warnings = [.. parts.SelectMany(part => part.Warnings).DistinctBy(warning => warning.Code)],
    };
}
