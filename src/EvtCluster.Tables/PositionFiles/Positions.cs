using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Tables;

/// <summary>The lines of a positions file, in its order and with all its snapshots.</summary>
public sealed record Positions(IReadOnlyList<PositionLine> Lines, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Each asset's summed exposure.</summary>
    /// <exception cref="InputException">A line says more than an exposure can.</exception>
    public IReadOnlyDictionary<string, double> Exposures => new OrderedDictionary<string, double>(
        Holdings.Of(Lines, asOf: null).Lines.GroupBy(line => line.Asset)
            .Select(lines => KeyValuePair.Create(lines.Key, lines.Sum(PlainExposure))));

    private static double PlainExposure(PositionLine line) =>
        line is { Exposure: { } exposure, Valuation: null or Valuation.Cash, Shift: null, Proxy: null }
            ? exposure
            : throw line.Refusal("is more than an exposure, which is all that can be taken here.");
}
