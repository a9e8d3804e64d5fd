using System.Text.Json.Serialization;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Writes;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// A portfolio as it is stored. Callers see a <see cref="Portfolio"/>, which adds what follows from this and the time.
/// </summary>
[GenerateSerializer, Immutable, Alias("evt.portfolio-state")]
internal sealed record PortfolioState
{
    [Id(0)]
    public required string Name { get; init; }

    [Id(1)]
    public required PortfolioDefinition Definition { get; init; }

    [Id(2)]
    public required SnapshotStamp Snapshot { get; init; }

    [Id(3)]
    public required Headline Headline { get; init; }

    [Id(4)]
    public Warning[] Warnings { get; init; } = [];

    [Id(5)]
    public string? RefitFailure { get; init; }

    [Id(6)]
    public PortfolioRun? LastRun { get; init; }

    /// <summary>Those that were open at the last write.</summary>
    [Id(7)]
    public Alert[] Alerts { get; init; } = [];

    /// <summary>How many alerts it has had, which keeps their ids apart.</summary>
    [Id(8)]
    public int AlertsRaised { get; init; }

    [Id(9)]
    public string Revision { get; init; } = Revisions.Original;

    /// <summary>The last day on which the book's own assets all have a value; null for undated data.</summary>
    [Id(10)]
    public DateOnly? LastDate { get; init; }

    /// <summary>What runs' sweeps have found, each with the fit and level that it belongs to.</summary>
    [Id(11)]
    public StressFigure[] Stress { get; init; } = [];

    [Id(12)]
    public ForecastHeadline? Forecast { get; init; }

    /// <inheritdoc cref="PortfolioBook.Day"/>
    [Id(13)]
    public DateOnly? Day { get; init; }

    /// <summary>The days from which a <see cref="HeldBook"/> of it is in force, in order.</summary>
    [Id(14)]
    public DateOnly[] PositionDays { get; init; } = [];

    /// <summary>The latest date that its positions have been given with.</summary>
    [Id(15)]
    public DateOnly? PositionsDate { get; init; }

    /// <summary>The roll-ups that hold it, at any depth.</summary>
    [Id(16)]
    public string[] RollUps { get; init; } = [];

    /// <summary>The latest market day on which an undated trade replaced an earlier day's book.</summary>
    [Id(17)]
    public DateOnly? TradeDay { get; init; }

    [JsonIgnore]
    public RiskLimits Limits => Definition.Limits ?? new RiskLimits();

    /// <summary>Release 0.1.0 stored fewer figures. The rest are worked out once, from the same fit.</summary>
    [JsonIgnore]
    public bool LacksFigures => Headline.Horizon is null;

    /// <param name="before">Null for a new portfolio.</param>
    public static PortfolioState Of(string name, PortfolioState? before, PortfolioDefinition definition, BookFit fit)
    {
        before ??= new() { Name = name, Definition = definition, Snapshot = fit.Stamp, Headline = fit.Headline };
        return before with
        {
            Definition = definition,
            Snapshot = fit.Stamp,
            Headline = fit.Headline,
            Warnings = fit.Warnings,
            LastDate = fit.LastDate,
            Day = fit.Day,
            Forecast = fit.Forecast is { } forecast
                ? HeadlineOf(forecast) with { Previous = before.Earlier(fit) }
                : null,
            RefitFailure = null,
        };
    }

    /// <summary>Itself and, in a roll-up, its members: the portfolios whose refit it may be waiting for.</summary>
    public string[] WithMembers() => [Name, .. Snapshot.Members];

    private static ForecastHeadline HeadlineOf(ForecastResult forecast) => new()
    {
        AsOf = forecast.AsOf,
        Period = forecast.Period,
        Row = forecast.Rows[0],
        Backtest = forecast.Backtest is not { } walk ? null : new ForecastLight
        {
            Forecasts = walk.Forecasts,
            Breaches = walk.Breaches,
            ExpectedBreaches = walk.ExpectedBreaches,
            TrafficLight = walk.TrafficLight,
        },
        Warnings = [.. forecast.Warnings],
    };

    private EarlierForecast? Earlier(BookFit next) => Forecast switch
    {
        _ when Headline.Level != next.Headline.Level || Snapshot.Unit != next.Stamp.Unit => null,
        _ when !next.Stamp.HoldsAllOf(Snapshot) => null,
        { AsOf: { } day, Row: var row } when day < next.Day =>
            new() { AsOf = day, ValueAtRisk = row.ValueAtRisk, ExpectedShortfall = row.ExpectedShortfall },
        { Previous: { } previous } when previous.AsOf < next.Day => previous,
        _ => null,
    };
}
