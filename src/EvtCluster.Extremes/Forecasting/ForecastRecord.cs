using System.Diagnostics.CodeAnalysis;
using EvtCluster.Extremes.Backtesting;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>
/// How the forecast model would have done on today's positions, walked forward through their history.
/// </summary>
public sealed record ForecastRecord : BacktestScore
{
    /// <summary>For readers of JSON.</summary>
    public ForecastRecord()
    {
    }

    [SetsRequiredMembers]
    internal ForecastRecord(BacktestResult walk)
        : base(walk)
    {
        (Level, Window, Refit) = (walk.Options.Level, walk.Options.Window!.Value, walk.Options.Refit);
        (From, To, Days) = (walk.Days.Dates?[0], walk.Days.Dates?[^1], walk.Days);
    }

    /// <summary>The level scored: always 0.99, whatever the ladder's levels.</summary>
    public double Level { get; init; }

    /// <summary>The latest losses that each fit saw.</summary>
    public int Window { get; init; }

    /// <summary>The forecasts between fits.</summary>
    public int Refit { get; init; }

    /// <summary>The first date forecast; null for undated data.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last date forecast.</summary>
    public DateOnly? To { get; init; }

    /// <summary>
    /// Every forecast and the loss that followed it; null after <see cref="ForecastResult.WithoutDays"/>.
    /// </summary>
    public BacktestDays? Days { get; init; }
}
