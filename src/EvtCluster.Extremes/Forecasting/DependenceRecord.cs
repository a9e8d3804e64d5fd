using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;
using EvtCluster.Extremes.Volatility;
using static EvtCluster.Extremes.Forecasting.RollingShortfall;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>
/// How well the book has diversified: its empirical 0.975 ES over the sum of its positions', with every past loss
/// brought to today's volatility. The worst year is a fact of the record, chance included, and no confidence bound.
/// </summary>
/// <param name="Ratio">Over the latest 1,000 rows. It is 1 for a book that does not diversify at all.</param>
/// <param name="WorstRatio">At its highest over any 250 rows in a row.</param>
/// <param name="From">The first date of those rows; null for undated data.</param>
/// <param name="To">Their last date.</param>
/// <param name="FromRow">The number of the first of them among the losses, from 1.</param>
/// <param name="ToRow">The number of the last.</param>
public sealed record DependenceRecord(
    double Ratio, double WorstRatio, DateOnly? From, DateOnly? To, int FromRow, int ToRow)
{
    /// <summary>Null under 250 rows, or where the book or its positions lost nothing in their worst rows.</summary>
    internal static DependenceRecord? Of(PositionLosses losses, CancellationToken cancellation)
    {
        var count = losses.Total.Count;
        if (count < Year)
        {
            return null;
        }

        var (book, undiversified) = (new double[count], new double[count - Year + 1]);
        var (latest, latestUndiversified) = (Math.Max(0, count - BlendPotModel.Window).., 0.0);
        foreach (var position in losses.Series)
        {
            cancellation.ThrowIfCancellationRequested();
            var scaled = SmoothedVolatility.AtLatest(position.Losses);
            Sums.AddTo(book, scaled);
            Sums.AddTo(undiversified, ByYear(scaled));
            latestUndiversified += RollingShortfall.Of(scaled.AsSpan(latest));
        }

        var ratios = ByYear(book);
        for (var year = 0; year < ratios.Length; year++)
        {
            ratios[year] = undiversified[year] > 0 ? ratios[year] / undiversified[year] : 0;
        }

        var (ratio, first) = (RollingShortfall.Of(book.AsSpan(latest)) / latestUndiversified, Highest(ratios));
        var dates = losses.Total.Dates;
        return latestUndiversified > 0 && ratio > 0
            ? new DependenceRecord(
                ratio, ratios[first], dates?[first], dates?[first + Year - 1], first + 1, first + Year)
            : null;
    }

    /// <summary>The δ that lifts an ES by the worst ratio over the present one, or 0.</summary>
    internal double DeltaFor(double shortfall, Level level) =>
        2 * level.Tail * Math.Max(0, shortfall) * Math.Max(0, (WorstRatio / Ratio) - 1);
}
