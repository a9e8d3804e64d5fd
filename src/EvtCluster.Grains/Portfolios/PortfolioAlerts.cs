using EvtCluster.Contracts;
using EvtCluster.Reports;

namespace EvtCluster.Grains.Portfolios;

/// <summary>One figure against its limit.</summary>
/// <param name="Value">Null is infinite or not computed; neither shows that the limit is kept.</param>
internal sealed record FigureUse(string Figure, double? Value, double Limit)
{
    public double Share => Value / Limit ?? double.PositiveInfinity;
}

/// <summary>
/// Holds figures and data against a portfolio's limits. Staleness grows with the clock, so alerts are worked out on
/// reading.
/// </summary>
internal static class PortfolioAlerts
{
    private const string Stress = "stress ES";

    public static Portfolio Added(Portfolio portfolio, DateTimeOffset now) => portfolio with
    {
        Alerts =
        [
            .. Breaches(Uses(portfolio), portfolio.Headline.Level),
            .. portfolio.RefitFailure is { } failure
                ? [new Alert { Kind = AlertKind.Failure, Message = failure }]
                : Array.Empty<Alert>(),
            .. portfolio.LastRun?.Alerts.Where(alert => alert.Kind == AlertKind.Failure) ?? [],
            .. Staleness(portfolio.Snapshot.Data, portfolio.Definition.Limits ?? new RiskLimits(), now),
        ],
    };

    /// <summary>
    /// The present fit's figures, and the stress ES of the last run if that gave one at the same level.
    /// </summary>
    public static IEnumerable<FigureUse> Uses(Portfolio portfolio)
    {
        var stress = portfolio.LastRun?.Headline is { } run && run.Level == portfolio.Headline.Level
            ? run.StressExpectedShortfall
            : null;
        return Uses(portfolio.Headline with { StressExpectedShortfall = stress }, portfolio.Definition.Limits
            ?? new RiskLimits())
            .Where(use => use.Figure != Stress || portfolio.LastRun?.Headline?.Level == portfolio.Headline.Level);
    }

    public static IEnumerable<FigureUse> Uses(Headline figures, RiskLimits limits) =>
        from use in new (string Figure, double? Value, double? Limit)[]
        {
            ("VaR", figures.ValueAtRisk, limits.ValueAtRisk),
            ("ES", figures.ExpectedShortfall, limits.ExpectedShortfall),
            ("worst-case VaR", figures.RobustValueAtRisk, limits.RobustValueAtRisk),
            ("worst-case ES", figures.RobustExpectedShortfall, limits.RobustExpectedShortfall),
            (Stress, figures.StressExpectedShortfall, limits.StressExpectedShortfall),
        }
        where use.Limit is not null
        select new FigureUse(use.Figure, use.Value, use.Limit!.Value);

    public static IEnumerable<Alert> Breaches(IEnumerable<FigureUse> uses, double level) =>
        uses.Where(use => use.Share > 1).Select(use => new Alert
        {
            Kind = AlertKind.Breach,
            Message = $"The {Figures.Percent(level)} {use.Figure} is "
            + $"{Figures.Amount(use.Value, "infinite or unknown")}, "
            + $"against a limit of {Figures.Amount(use.Limit)}.",
        });

    /// <summary>Undated data is as old as its upload.</summary>
    public static int AgeInDays(DatasetVersion data, DateTimeOffset now) =>
        DateOnly.FromDateTime(now.UtcDateTime).DayNumber
            - (data.LastDate ?? DateOnly.FromDateTime(data.CreatedAt.UtcDateTime)).DayNumber;

    public static Alert[] Staleness(DatasetVersion data, RiskLimits limits, DateTimeOffset now) =>
        AgeInDays(data, now) is var age && age > limits.DataAgeDays
            ? [new Alert
            {
                Kind = AlertKind.StaleData,
                Message = $"The data is {Figures.Plain(age)} days old, and {limits.DataAgeDays} are allowed. "
                    + "Append the missing rows.",
            }]
            : [];
}
