namespace EvtCluster.Extremes.Margins;

/// <summary>The time over which return periods in calendar blocks were counted.</summary>
/// <param name="From">Its first day; null where only its length was stated.</param>
/// <param name="To">Its last day; null where only its length was stated.</param>
/// <param name="Blocks">The blocks taken as observed.</param>
/// <param name="RowsPerBlock">The mean number of rows in one of them.</param>
/// <param name="Events">
/// Whether the rows are events, so that a block without one is time that passed. In a regular series it is a hole.
/// </param>
public sealed record RecordSpan(DateOnly? From, DateOnly? To, double Blocks, double RowsPerBlock, bool Events);
