namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// How a run of forecasts did against the losses that followed. A breach is a loss strictly above its VaR.
/// </summary>
public record BacktestScore
{
    /// <summary>The number of days forecast.</summary>
    public required int Forecasts { get; init; }

    /// <summary>The number of breaches.</summary>
    public required int Breaches { get; init; }

    /// <summary>The mean number of breaches of a right VaR.</summary>
    public required double ExpectedBreaches { get; init; }

    /// <summary>Is the breach rate right? Too few breaches fail as well as too many.</summary>
    public required TestOutcome Kupiec { get; init; }

    /// <summary>
    /// The exact chance that a right VaR is breached this often or more: the one-sided test, which suits an upper
    /// bound.
    /// </summary>
    public required double TooManyBreachesPValue { get; init; }

    /// <summary>Is a breach independent of the day before?</summary>
    public required TestOutcome Christoffersen { get; init; }

    /// <summary>Christoffersen's joint test of the rate and independence.</summary>
    public required TestOutcome ConditionalCoverage { get; init; }

    /// <summary>The Basel zone of the whole record.</summary>
    public required TrafficLight TrafficLight { get; init; }

    /// <summary>The last 250 forecasts, which a supervisor judges; null where there are fewer.</summary>
    public BaselYear? LastYear { get; init; }

    /// <summary>Was the ES high enough? Null where an ES was infinite or not positive.</summary>
    public ShortfallTest? AcerbiSzekely { get; init; }

    /// <summary>
    /// The mean pinball loss, in loss units. The true quantile has the least, so too high a VaR loses as well.
    /// </summary>
    public required double QuantileLoss { get; init; }

    /// <summary>The mean VaR forecast, in loss units.</summary>
    public required double MeanValueAtRisk { get; init; }

    /// <summary>The mean ES forecast, in loss units; null where one was infinite.</summary>
    public double? MeanExpectedShortfall { get; init; }

    internal static BacktestScore Of(
        ReadOnlySpan<double> losses,
        ForecastPath forecasts,
        double[] shapes,
        Level level,
        int seed,
        CancellationToken cancellation)
    {
        var (days, breached, quantileLoss) = (losses.Length, new bool[losses.Length], 0.0);
        for (var day = 0; day < days; day++)
        {
            var excess = losses[day] - forecasts.ValueAtRisk[day];
            breached[day] = excess > 0;
            quantileLoss += excess * (excess > 0 ? level.Value : -level.Tail) / days;
        }

        var breaches = breached.Count(true);
        var shortfalls = forecasts.ExpectedShortfall;
        return new BacktestScore
        {
            Forecasts = days,
            Breaches = breaches,
            ExpectedBreaches = days * level.Tail,
            Kupiec = BreachStatistics.Kupiec(days, breaches, level),
            TooManyBreachesPValue = BreachStatistics.ChanceOfAtLeast(days, breaches, level),
            Christoffersen = BreachStatistics.Independence(breached),
            ConditionalCoverage = BreachStatistics.ConditionalCoverage(breached, level),
            TrafficLight = BreachStatistics.Zone(days, breaches, level),
            LastYear = days < BaselYear.Length ? null : BaselYear.Of(losses, [.. forecasts.ValueAtRisk], level),
            AcerbiSzekely = shortfalls.All(figure => figure > 0)
                ? ShortfallTest.Of(losses, forecasts, shapes, level, seed, cancellation)
                : null,
            QuantileLoss = quantileLoss,
            MeanValueAtRisk = forecasts.ValueAtRisk.Sum(figure => figure / days),
            MeanExpectedShortfall = shortfalls.Contains(null) ? null : shortfalls.Sum(figure => figure / days),
        };
    }
}

/// <summary>The breaches of the latest forecasts, and their zone.</summary>
public sealed record BaselYear(int Forecasts, int Breaches, TrafficLight TrafficLight)
{
    internal const int Length = 250;

    /// <summary>
    /// Judges the last 250 of a record of forecasts, or all of a shorter one by the same binomial rule.
    /// </summary>
    /// <param name="losses">What came, oldest first.</param>
    /// <param name="valueAtRisk">The VaR that was forecast for each.</param>
    /// <param name="level">The level of that VaR.</param>
    /// <exception cref="InputException">There is no forecast, or there is not one for each loss.</exception>
    public static BaselYear Of(ReadOnlySpan<double> losses, ReadOnlySpan<double> valueAtRisk, Level level)
    {
        if (losses.Length != valueAtRisk.Length)
        {
            throw new InputException(
                $"There are {losses.Length} losses and {valueAtRisk.Length} forecasts. Give one forecast for each.");
        }

        var (forecasts, breaches) = (Math.Min(Length, losses.Length), 0);
        for (var row = losses.Length - forecasts; row < losses.Length; row++)
        {
            breaches += losses[row] > valueAtRisk[row] ? 1 : 0;
        }

        return new BaselYear(forecasts, breaches, BreachStatistics.Zone(forecasts, breaches, level));
    }
}
