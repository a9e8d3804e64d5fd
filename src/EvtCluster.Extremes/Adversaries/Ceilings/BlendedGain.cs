using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Adversaries.Ceilings;

/// <summary>
/// ES is subadditive, so the changed model's is at most θ × nominal + Σ_k ES(X̃_k - θX_k), for any θ from 0 to 1. This
/// bounds how far a budget can raise that sum, however it is shared among the positions: each position's rise has a
/// concave bound in pieces, and the budget buys the steepest pieces first.
/// </summary>
internal sealed class BlendedGain
{
    private readonly Piece[] pieces;
    private readonly double lastSlope;

    /// <param name="lastSlope">The slope that no position's bound passes at large costs.</param>
    public BlendedGain(IReadOnlyList<Gev> margins, Level level, double blend, double lastSlope)
    {
        (Blend, this.lastSlope) = (blend, lastSlope);
        var standard = new BlendedMargin(level, blend);
        pieces =
        [
            .. margins.OrderBy(margin => margin.Shape)
                .SelectMany(margin => Envelope(standard.Corners(margin.Shape), margin.Scale))
                .Where(piece => piece.Slope > lastSlope)
                .OrderByDescending(piece => piece.Slope),
        ];
    }

    /// <summary>The weight θ.</summary>
    public double Blend { get; }

    /// <summary>The line that touches the bound on the rise at this budget, and lies above it at every other.</summary>
    public CeilingLine Tangent(double delta)
    {
        double spent = 0, gained = 0;
        foreach (var piece in pieces)
        {
            if (spent + piece.Cost >= delta)
            {
                return new CeilingLine(gained - (piece.Slope * spent), piece.Slope);
            }

            (spent, gained) = (spent + piece.Cost, gained + (piece.Slope * piece.Cost));
        }

        return new CeilingLine(gained - (lastSlope * spent), lastSlope);
    }

    // The least concave function from the origin that lies above the corners, which come in order of cost.
    private static IEnumerable<Piece> Envelope(IEnumerable<(double Cost, double Gain)> corners, double scale)
    {
        static double Slope((double Cost, double Gain) from, (double Cost, double Gain) to) =>
            (to.Gain - from.Gain) / (to.Cost - from.Cost);

        List<(double Cost, double Gain)> kept = [(0, 0)];
        foreach (var corner in corners)
        {
            while (kept.Count > 1 && Slope(kept[^2], kept[^1]) <= Slope(kept[^2], corner))
            {
                kept.RemoveAt(kept.Count - 1);
            }

            kept.Add(corner);
        }

        return kept.Zip(kept.Skip(1), (from, to) => new Piece(scale * (to.Cost - from.Cost), Slope(from, to)));
    }

    private readonly record struct Piece(double Cost, double Slope);
}
