using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The losses that a snapshot rests on.</summary>
/// <param name="Exposures">In the order of the losses' names.</param>
internal sealed record PortfolioBook(
    PositionLosses Losses, IReadOnlyList<double> Exposures, IReadOnlyList<Warning> Warnings)
{
    public required Book Own { get; init; }

    public static implicit operator Book(PortfolioBook book) => book.Own with { Warnings = book.Warnings };
}
