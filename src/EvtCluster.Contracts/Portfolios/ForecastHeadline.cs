using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Forecasting;

namespace EvtCluster.Contracts;

/// <summary>A forecast at one level, in the portfolio's unit, for the period after its data's last.</summary>
[GenerateSerializer, Immutable, Alias("evt.forecast-headline")]
public sealed record ForecastHeadline
{
    /// <summary>The date of the last loss used; null for undated data.</summary>
    [Id(0)]
    public DateOnly? AsOf { get; init; }

    /// <summary>What one period is: a day, a week and so on.</summary>
    [Id(1)]
    public required RowPeriod Period { get; init; }

    /// <summary>The VaR and ES, and the ladder of their worst cases.</summary>
    [Id(2)]
    public required ForecastRow Row { get; init; }

    /// <summary>The model's record on these positions; null where their history is too short.</summary>
    [Id(3)]
    public ForecastLight? Backtest { get; init; }

    /// <summary>The last forecast of an earlier day, if it had the same level and unit.</summary>
    [Id(4)]
    public EarlierForecast? Previous { get; init; }

    /// <summary>Why it should not be trusted, and why a figure is null.</summary>
    [Id(5)]
    public Warning[] Warnings { get; init; } = [];
}

/// <summary>How the model's 99% VaR would have done on today's positions, walked through their history.</summary>
[GenerateSerializer, Immutable, Alias("evt.forecast-light")]
public sealed record ForecastLight
{
    /// <summary>The number of periods forecast.</summary>
    [Id(0)]
    public required int Forecasts { get; init; }

    /// <summary>The number of losses above their VaR.</summary>
    [Id(1)]
    public required int Breaches { get; init; }

    /// <summary>The mean number for a right VaR.</summary>
    [Id(2)]
    public required double ExpectedBreaches { get; init; }

    /// <summary>The Basel zone of the whole walk.</summary>
    [Id(3)]
    public required TrafficLight TrafficLight { get; init; }
}

/// <summary>The figures that a forecast replaced. Null is infinite.</summary>
[GenerateSerializer, Immutable, Alias("evt.earlier-forecast")]
public sealed record EarlierForecast
{
    /// <summary>The date of the last loss that they used.</summary>
    [Id(0)]
    public required DateOnly AsOf { get; init; }

    /// <summary>The VaR.</summary>
    [Id(1)]
    public double? ValueAtRisk { get; init; }

    /// <summary>The ES.</summary>
    [Id(2)]
    public double? ExpectedShortfall { get; init; }
}

/// <summary>The answer to a query for the forecast.</summary>
[GenerateSerializer, Immutable, Alias("evt.portfolio-forecast")]
public sealed record PortfolioForecast
{
    /// <summary>The data that it rests on.</summary>
    [Id(0)]
    public required SnapshotStamp Snapshot { get; init; }

    /// <summary>The ladder, with its options and warnings.</summary>
    [Id(1)]
    public required ForecastResult Forecast { get; init; }
}
