using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins.Analysis;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>The forecast of each part of a book, as if it were held alone.</summary>
/// <param name="whole">The forecast of the parts' sum, if it is made. It is that of an only part too.</param>
internal sealed class OwnForecasts(PositionLosses parts, RiskModel? whole, CancellationToken cancellation)
{
    private readonly RiskModel[] models = whole is not null && parts.Series.Count == 1
        ? [whole]
        : [.. parts.Series.Select(part => NextLoss.FitOrSample(part, cancellation))];

    public static Warning?[] Warnings(Level level, params OwnForecasts?[] all)
    {
        string[] Named(Func<RiskModel, bool> isMeant) =>
            [.. all.OfType<OwnForecasts>().SelectMany(each => each.NamesWhere(isMeant)).Distinct()];
        return
        [
            ForecastWarnings.Unfitted(Named(NextLoss.FellBack)),
            ForecastWarnings.WithoutMean(Named(model => model.ShortfallAt(level) is null)),
        ];
    }

    public double SumOfShortfalls(Level level) =>
        models.Sum(model => model.ShortfallAt(level) ?? double.PositiveInfinity);

    /// <param name="shortfall">The book's ES at the level.</param>
    public ShortfallShare[] Shares(ShortfallSplit split, Level level, double? shortfall) =>
    [
        .. parts.Names.Select((name, k) =>
        {
            var part = split.PartAt(shortfall, parts.LinesOf(k));
            return new ShortfallShare(name, part?.Value, part?.StandardError, models[k].ShortfallAt(level));
        }),
    ];

    private IEnumerable<string> NamesWhere(Func<RiskModel, bool> isMeant) =>
        parts.Names.Where((_, k) => models[k] != whole && isMeant(models[k]));
}
