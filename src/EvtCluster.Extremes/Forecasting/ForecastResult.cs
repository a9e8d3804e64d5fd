using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>
/// How much a book can lose in the next period. Every amount is a loss over one row, in the book's unit.
/// </summary>
public sealed record ForecastResult
{
    /// <summary>
    /// The date of the last loss used; null for undated data. The forecast is for the period after it.
    /// </summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>What one row spans, and so the forecast's horizon.</summary>
    public RowPeriod Period { get; init; }

    /// <summary>The unit of every amount, where it is known.</summary>
    public string? Unit { get; init; }

    /// <summary>The number of losses read. The model is fitted to the latest 1,000.</summary>
    public int Observations { get; init; }

    /// <summary>The ladder at each level, in the order asked.</summary>
    public required IReadOnlyList<ForecastRow> Rows { get; init; }

    /// <summary>The Rényi ball of the ladder's second rung.</summary>
    public required ForecastBall Ball { get; init; }

    /// <summary>The evidence for the third rung; null, with a warning, under 250 rows.</summary>
    public DependenceRecord? Dependence { get; init; }

    /// <summary>Today's positions in the worst 250 rows on record; null, with a warning, under 250 rows.</summary>
    public StressedShortfall? Stressed { get; init; }

    /// <summary>The ten worst rows on record for today's positions, worst first.</summary>
    public required IReadOnlyList<WorstDay> WorstDays { get; init; }

    /// <summary>The first level's ES split among the positions, in their order.</summary>
    public required IReadOnlyList<ShortfallShare> Contributions { get; init; }

    /// <summary>The same split among the groups of <see cref="ForecastOptions.By"/>, if that was given.</summary>
    public IReadOnlyList<ShortfallShare>? Groups { get; init; }

    /// <summary>The part of the contributions that is owed to each exchange rate; null in one currency.</summary>
    public IReadOnlyList<ShortfallShare>? Currencies { get; init; }

    /// <summary>The simulated figures over <see cref="ForecastOptions.Horizon"/> rows.</summary>
    public HorizonRisk? Horizon { get; init; }

    /// <summary>The volatility filter.</summary>
    public required GarchFit Volatility { get; init; }

    /// <summary>The residuals' tail, in standard deviations.</summary>
    public required TailFit Fit { get; init; }

    /// <summary>The options that reproduce this result.</summary>
    public required ForecastOptions Options { get; init; }

    /// <summary>Why it should not be trusted, and why a figure is null.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The model's own record on this book; null, with a warning, where there is none.</summary>
    public ForecastRecord? Backtest { get; init; }

    /// <summary>The same result without the record's day-by-day forecasts, which are most of its size.</summary>
    public ForecastResult WithoutDays() =>
        Backtest is null ? this : this with { Backtest = Backtest with { Days = null } };
}

/// <summary>
/// The ladder at one level. A figure is null, with a warning, where it is infinite or cannot be told.
/// </summary>
public sealed record ForecastRow
{
    /// <summary>The probability of a loss no larger than the VaR.</summary>
    public double Level { get; init; }

    /// <summary>The model's VaR.</summary>
    public double? ValueAtRisk { get; init; }

    /// <summary>The model's ES.</summary>
    public double? ExpectedShortfall { get; init; }

    /// <summary>The VaR's 95% interval from fitting the tail. It takes the volatility as known.</summary>
    public Interval? ValueAtRiskInterval { get; init; }

    /// <summary>The same for the ES.</summary>
    public Interval? ExpectedShortfallInterval { get; init; }

    /// <summary>If the tail is wrong: the greatest VaR in the Rényi ball.</summary>
    public double? RobustValueAtRisk { get; init; }

    /// <summary>If the tail is wrong: the greatest ES in the Rényi ball.</summary>
    public double? RobustExpectedShortfall { get; init; }

    /// <summary>How far dependence may move at this level, in loss units.</summary>
    public double? DependenceDelta { get; init; }

    /// <summary>If diversification fails by that much: the greatest ES with each position's own law kept.</summary>
    public double? WorstDependenceShortfall { get; init; }

    /// <summary>If it fails altogether: the sum of the positions' own ES, and no less than the book's.</summary>
    public double? UndiversifiedShortfall { get; init; }
}

/// <summary>Where a forecast's Rényi radius came from.</summary>
public enum DeltaSource
{
    /// <summary>It is the smallest at which the book's record proves that the 99% VaR covers.</summary>
    Calibrated,

    /// <summary>The record cannot tell, so it is 0.01.</summary>
    Default,

    /// <summary>The options gave it.</summary>
    Given,
}

/// <summary>The Rényi ball about the residuals' law.</summary>
/// <param name="Order">Its order.</param>
/// <param name="Delta">Its radius, without a unit.</param>
/// <param name="Source">Where the radius came from.</param>
/// <param name="Reason">The same in a sentence, with the evidence.</param>
public sealed record ForecastBall(double Order, double Delta, DeltaSource Source, string Reason);

/// <summary>A position's or a group's part in the book's ES, in loss units; null where an ES is infinite.</summary>
/// <param name="Name">The position, group or currency.</param>
/// <param name="Contribution">Its mean loss when the book is beyond its VaR: negative for a hedge.</param>
/// <param name="StandardError">The sampling error of that split. It leaves out the error of the book's ES.</param>
/// <param name="ExpectedShortfall">Its own ES, if it were held alone.</param>
public sealed record ShortfallShare(
    string Name, double? Contribution, double? StandardError, double? ExpectedShortfall);
