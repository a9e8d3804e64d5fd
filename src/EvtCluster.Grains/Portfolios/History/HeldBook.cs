using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// The positions of a definition, without its data or its options. One is kept for each day they changed.
/// </summary>
internal sealed record HeldBook(
    Dictionary<string, double>? Positions, PositionLine[]? Lines, string? Column, Warning[]? Remarks)
{
    public static HeldBook Of(PortfolioDefinition definition) =>
        new(definition.Positions, definition.Lines, definition.Column, definition.Remarks);

    public PortfolioDefinition In(PortfolioDefinition definition) =>
        definition with { Positions = Positions, Lines = Lines, Column = Column, Remarks = Remarks };
}
