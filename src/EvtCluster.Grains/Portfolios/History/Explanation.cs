using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Why the forecast ES changed between two days. A rise is positive.</summary>
/// <param name="Parts">They sum to the change, and each is 0 when its cause is absent.</param>
/// <param name="Lines">The change by the lines' contributions, the largest move first.</param>
internal sealed record Explanation(
    double Level,
    string? Unit,
    RowPeriod Period,
    ExplainedDay From,
    ExplainedDay To,
    double Change,
    ChangeParts Parts,
    IReadOnlyList<LineChange> Lines,
    Warning[] Warnings);

/// <param name="AsOf">The last market day up to the one that was asked for.</param>
internal sealed record ExplainedDay(DateOnly AsOf, double ExpectedShortfall, FitBasis Basis, SnapshotStamp Snapshot);
