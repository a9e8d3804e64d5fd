using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;

namespace EvtCluster.Grains.Portfolios;

/// <summary>A roll-up's forecast ES among its children, on the rows that they share. Null is infinite.</summary>
/// <param name="Children">Each one's own ES, and its contribution. The contributions sum to the roll-up's ES.</param>
internal sealed record RollUpShares(
    DateOnly? AsOf,
    RowPeriod Period,
    string? Unit,
    double Level,
    double? ExpectedShortfall,
    IReadOnlyList<ShortfallShare> Children,
    IReadOnlyList<Warning> Warnings)
{
    /// <summary>The sum of the children's own ES.</summary>
    public double? SumOfChildren =>
        Children.Any(child => child.ExpectedShortfall is null) ? null : Children.Sum(child => child.ExpectedShortfall);

    /// <summary>What holding them together saves. Separate fits can make it slightly negative.</summary>
    public double? Diversification => SumOfChildren - ExpectedShortfall;

    public static RollUpShares Of(ForecastResult forecast) => new(
        forecast.AsOf,
        forecast.Period,
        forecast.Unit,
        forecast.Rows[0].Level,
        forecast.Rows[0].ExpectedShortfall,
        forecast.Groups!,
        forecast.Warnings);
}
