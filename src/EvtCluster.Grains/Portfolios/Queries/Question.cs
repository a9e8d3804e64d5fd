using EvtCluster.Contracts;
using EvtCluster.Grains.Silos;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// Who asks about which portfolio. A query is computed on the silo that was asked, so it stops when its asker leaves
/// and never holds up the grain.
/// </summary>
internal sealed record Question(string Portfolio, Asker Asker);

/// <summary>A figure with the fit that it was computed from.</summary>
internal sealed record Answer<T>(SnapshotStamp Snapshot, T Value);
