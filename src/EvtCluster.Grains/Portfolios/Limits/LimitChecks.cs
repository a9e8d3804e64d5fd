using EvtCluster.Contracts;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Holds a portfolio's own figures, and the age of its own data, against its limits.</summary>
internal static class LimitChecks
{
    private static readonly Rule[] Rules =
    [
        new(
            LimitedFigure.ForecastValueAtRisk,
            limits => limits.ForecastValueAtRisk,
            book => Forecast(book, book.Forecast?.Row.ValueAtRisk)),
        new(
            LimitedFigure.ForecastExpectedShortfall,
            limits => limits.ForecastExpectedShortfall,
            book => Forecast(book, book.Forecast?.Row.ExpectedShortfall)),
        new(LimitedFigure.ValueAtRisk, limits => limits.ValueAtRisk, book => LongRun(book, book.Headline.ValueAtRisk)),
        new(
            LimitedFigure.ExpectedShortfall,
            limits => limits.ExpectedShortfall,
            book => LongRun(book, book.Headline.ExpectedShortfall)),
        new(
            LimitedFigure.RobustValueAtRisk,
            limits => limits.RobustValueAtRisk,
            book => WorstCase(book, book.Headline.RobustValueAtRisk)),
        new(
            LimitedFigure.RobustExpectedShortfall,
            limits => limits.RobustExpectedShortfall,
            book => WorstCase(book, book.Headline.RobustExpectedShortfall)),
        new(LimitedFigure.StressExpectedShortfall, limits => limits.StressExpectedShortfall, Stress),
    ];

    /// <summary>The amounts of the limits that are set.</summary>
    public static IEnumerable<double> Amounts(RiskLimits limits) =>
        Rules.Select(rule => rule.Limit(limits)).OfType<double>();

    public static LimitUse[] Of(PortfolioState portfolio) =>
    [
        .. from rule in Rules
           let limit = rule.Limit(portfolio.Limits)
           where limit is not null
           let computed = rule.Read(portfolio)
           select new LimitUse
           {
               Figure = rule.Figure,
               Level = portfolio.Headline.Level,
               Limit = limit.Value,
               State = StateOf(computed, limit.Value, portfolio.Limits.WarnAt),
               Value = computed?.Value,
               Horizon = computed?.Horizon,
           },
    ];

    /// <summary>Undated data is as old as its upload.</summary>
    public static DataAge AgeOf(PortfolioState portfolio, DateTimeOffset now)
    {
        var data = portfolio.Snapshot.Data;
        var last = portfolio.LastDate ?? data.LastDate ?? DateOnly.FromDateTime(data.CreatedAt.UtcDateTime);
        return new DataAge
        {
            LastDate = last,
            Days = DateOnly.FromDateTime(now.UtcDateTime).DayNumber - last.DayNumber,
            AllowedDays = portfolio.Limits.DataAgeDays,
        };
    }

    /// <summary>When the data turns stale unless more comes; null if it has done so, or never will.</summary>
    public static DateTimeOffset? StaleFrom(DataAge age) =>
        (long)age.LastDate.DayNumber + age.AllowedDays + 1 is var day && !age.IsStale
            && day < DateOnly.MaxValue.DayNumber
            ? new DateTimeOffset(DateOnly.FromDayNumber((int)day), TimeOnly.MinValue, TimeSpan.Zero)
            : null;

    private static LimitState StateOf(Computed? computed, double limit, double? warnAt) => computed switch
    {
        null => LimitState.NotComputed,
        { Value: null } => LimitState.Breached,
        _ when computed.Value > limit => LimitState.Breached,
        _ when computed.Value >= warnAt * limit => LimitState.Warning,
        _ => LimitState.Kept,
    };

    private static Computed? Forecast(PortfolioState book, double? value) => book.Forecast is { } forecast
        ? new(value, new Horizon { Kind = HorizonKind.NextPeriod, Period = forecast.Period })
        : null;

    private static Computed LongRun(PortfolioState book, double? value) => new(value, book.Headline.Horizon);

    private static Computed? WorstCase(PortfolioState book, double? value) =>
        (book.Definition.Risk ?? BookRisk.Default).BallInEffect is null ? null : LongRun(book, value);

    private static Computed? Stress(PortfolioState book) =>
        StressFigure.Present(book) is { } stress ? new(stress.Value, stress.HorizonIn(book)) : null;

    /// <param name="Read">Gives null where the book has no such figure.</param>
    private sealed record Rule(
        LimitedFigure Figure, Func<RiskLimits, double?> Limit, Func<PortfolioState, Computed?> Read);

    /// <param name="Value">Null is infinite.</param>
    private sealed record Computed(double? Value, Horizon? Horizon);
}
