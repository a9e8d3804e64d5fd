using EvtCluster.Contracts;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Writes;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// Who asks about which portfolio. A query is computed on the silo that was asked, so it stops when its asker leaves
/// and never holds up the grain.
/// </summary>
internal sealed record Question(string Portfolio, Asker Asker)
{
    /// <summary>A past day to answer for; null is the present.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>What the asker may see, which a roll-up's former members must be within. Null is everything.</summary>
    public WriteConditions? Rights { get; init; }
}

/// <summary>A figure with the fit that it was computed from.</summary>
internal sealed record Answer<T>(SnapshotStamp Snapshot, T Value, FitBasis Basis)
{
    /// <summary>Whether the fit is about to be replaced, or could not be.</summary>
    public bool OutOfDate { get; init; }
}

/// <summary>Which fit of a portfolio an answer comes from.</summary>
internal enum FitBasis
{
    /// <summary>The present one.</summary>
    Present,

    /// <summary>The last that the portfolio reported on the day asked for, with the data as it then was.</summary>
    Reported,

    /// <summary>Nothing was reported on that day: its positions, on today's data up to it.</summary>
    Recomputed,
}
