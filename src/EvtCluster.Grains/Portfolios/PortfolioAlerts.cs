using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Grains.Portfolios;

internal sealed record FigureUse(string Figure, double? Value, double Limit)
{
    public double Share => Value / Limit ?? double.PositiveInfinity;
}

/// <summary>For pages that do not yet read <see cref="Portfolio.Limits"/>.</summary>
internal static class PortfolioAlerts
{
    public static IEnumerable<FigureUse> Uses(Portfolio portfolio) => portfolio.Limits
        .Where(use => use.State != LimitState.NotComputed)
        .Select(use => new FigureUse(OptionText.Name(use.Figure), use.Value, use.Limit));

    public static int AgeInDays(DatasetVersion data, DateTimeOffset now) =>
        DateOnly.FromDateTime(now.UtcDateTime).DayNumber
            - (data.LastDate ?? DateOnly.FromDateTime(data.CreatedAt.UtcDateTime)).DayNumber;
}
