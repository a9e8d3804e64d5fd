namespace EvtCluster.Contracts;

/// <summary>One figure against its limit, in the portfolio's unit.</summary>
[GenerateSerializer, Immutable, Alias("evt.limit-use")]
public sealed record LimitUse
{
    /// <summary>The figure that is limited.</summary>
    [Id(0)]
    public required LimitedFigure Figure { get; init; }

    /// <summary>The figure's level, such as 0.99.</summary>
    [Id(1)]
    public required double Level { get; init; }

    /// <summary>The most that the figure may be.</summary>
    [Id(2)]
    public required double Limit { get; init; }

    /// <summary>Where the figure stands.</summary>
    [Id(3)]
    public required LimitState State { get; init; }

    /// <summary>The figure. It is null if it was not computed, and in a breach if it is infinite.</summary>
    [Id(4)]
    public double? Value { get; init; }

    /// <summary>The time that the figure's loss is taken over, where that is known.</summary>
    [Id(5)]
    public Horizon? Horizon { get; init; }

    /// <summary>The figure as a share of its limit; null where <see cref="Value"/> is.</summary>
    public double? Use => Value / Limit is { } share && double.IsFinite(share) ? share : null;
}

/// <summary>The figures that can have a limit, each named as its limit is in <see cref="RiskLimits"/>.</summary>
public enum LimitedFigure
{
    /// <summary>The long-run VaR.</summary>
    ValueAtRisk,

    /// <summary>The long-run ES.</summary>
    ExpectedShortfall,

    /// <summary>The worst long-run VaR in the portfolio's ball. It is not computed where there is no ball.</summary>
    RobustValueAtRisk,

    /// <summary>The worst long-run ES in the portfolio's ball. It is not computed where there is no ball.</summary>
    RobustExpectedShortfall,

    /// <summary>
    /// The largest max-stable ES of a block's stress loss. It is not computed until a scheduled run has swept the
    /// present fit at the limits' level.
    /// </summary>
    StressExpectedShortfall,

    /// <summary>The forecast VaR. It is not computed where the book has no forecast.</summary>
    ForecastValueAtRisk,

    /// <summary>The forecast ES. It is not computed where the book has no forecast.</summary>
    ForecastExpectedShortfall,
}

/// <summary>Where a figure stands against its limit.</summary>
public enum LimitState
{
    /// <summary>The present book has no such figure. This is neither a breach nor a pass.</summary>
    NotComputed,

    /// <summary>The figure is within its limit, and below any warning level.</summary>
    Kept,

    /// <summary>The figure is within its limit, and has reached the warning level.</summary>
    Warning,

    /// <summary>The figure is above its limit, or infinite.</summary>
    Breached,
}
