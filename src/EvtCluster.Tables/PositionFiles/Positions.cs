using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Tables;

/// <summary>The lines of a positions file, in its order and with all its snapshots. A book values them.</summary>
public sealed record Positions(IReadOnlyList<PositionLine> Lines, IReadOnlyList<Warning> Warnings);
