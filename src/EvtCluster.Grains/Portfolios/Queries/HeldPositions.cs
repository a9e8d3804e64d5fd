using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Grains.Portfolios;

/// <summary>A book's lines as they were understood, valued on its last day.</summary>
/// <param name="Owners">In a roll-up, the portfolio that holds each position, in their order; otherwise null.</param>
/// <param name="Days">The days on which the portfolio's positions changed, oldest first.</param>
internal sealed record HeldPositions(
    DateOnly? AsOf,
    string? Unit,
    ValuedPosition[] Positions,
    string[]? Owners,
    DateOnly[] Days,
    Warning[] Warnings)
{
    public static HeldPositions Of(AskedFit fit, PortfolioBook book)
    {
        var owners = book.Parts.SelectMany(part => part.Valued.Positions.Select(_ => part.Portfolio!));
        return new HeldPositions(
            book.Day,
            book.Losses.Unit,
            [.. book.Parts.SelectMany(part => part.Valued.Positions)],
            fit.Snapshot.Parts.Length > 0 ? [.. owners] : null,
            fit.Portfolio.PositionDays,
            [.. fit.Caveats, .. book.Warnings]);
    }
}
