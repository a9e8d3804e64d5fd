using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The losses that a snapshot rests on: those of one book, or of a roll-up's books together.</summary>
/// <param name="Exposures">In the order of the losses' names.</param>
internal sealed record PortfolioBook(
    PositionLosses Losses,
    IReadOnlyList<double> Exposures,
    IReadOnlyList<Warning> Warnings,
    IReadOnlyList<ValuedPart> Parts)
{
    /// <summary>
    /// The date of its last loss, by which its reports and positions are filed; null for undated data.
    /// </summary>
    public DateOnly? Day => Losses.Total.Dates?[^1];

    /// <summary>The last day on which all its assets and rates were observed. A carried price does not count.</summary>
    public DateOnly? LastDate => Parts.Min(part => part.Valued.LastDate);
}

/// <param name="Portfolio">Null unless the book is part of a roll-up.</param>
internal sealed record ValuedPart(string? Portfolio, ValuedBook Valued);
