namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>Finds how much time a series covers, which turns a return period in calendar blocks into a level.</summary>
internal static class RecordSpans
{
    private const int FewestBlocks = 3;

    // A record is taken to reach its first and last block's edges if a wait of this many mean waits would get there.
    private const double PlausibleWaits = 4;

    /// <summary>Null unless the options ask for return periods in calendar blocks.</summary>
    public static RecordSpan? Of(LossSeries series, RiskOptions options)
    {
        if (options is not { ReturnPeriods: not null, Block: { RowCount: null } size })
        {
            return null;
        }

        if (options.Span is { } stated)
        {
            return Stated(series, size, stated);
        }

        var (blocks, dates) = (BlockMaxima.Of(series, size), series.Dates!);
        var span = blocks.AreOfEvents
            ? OfEvents(series, size)
            : new RecordSpan(dates[0], dates[^1], blocks.Count, blocks.RowsPerBlock, Events: false);
        return span.Blocks >= FewestBlocks ? span : throw new InputException(FormattableString.Invariant(
            $"The data covers {span.Blocks:G3} blocks of a {size}, too few to tell how many rows one holds. ")
            + "Give `block` as a number of rows, or state the record's `span`.");
    }

    private static RecordSpan Stated(LossSeries series, BlockSize size, EventSpan stated)
    {
        if (stated.Dates is not var (from, to))
        {
            var blocks = stated.Blocks!.Value;
            return series.Dates is { } all && size.Place(all[^1], 0) - size.Place(all[0], 0) > blocks
                ? throw Outside(stated, all)
                : new RecordSpan(null, null, blocks, series.Count / blocks, Events: true);
        }

        return series.Dates is { } dates && (dates[0] < from || dates[^1] > to)
            ? throw Outside(stated, dates)
            : Between(from, to, size, series.Count);
    }

    private static RecordSpan OfEvents(LossSeries series, BlockSize size)
    {
        var (first, last) = (series.Dates![0], series.Dates[^1]);
        var reach = PlausibleWaits * Math.Max(1, (double)(last.DayNumber - first.DayNumber) / series.Count);
        var (from, to) = (size.DaysAround(first).First, size.DaysAround(last).Last);
        return Between(
            first.DayNumber - from.DayNumber <= reach ? from : first,
            to.DayNumber - last.DayNumber <= reach ? to : last,
            size,
            series.Count);
    }

    private static RecordSpan Between(DateOnly from, DateOnly to, BlockSize size, int events)
    {
        var blocks = size.Place(to, 1) - size.Place(from, 0);
        return new RecordSpan(from, to, blocks, events / blocks, Events: true);
    }

    private static InputException Outside(EventSpan stated, IReadOnlyList<DateOnly> dates) => new(
        $"`span` is {stated}, but the events run from {dates[0]:O} to {dates[^1]:O}. Give a span that holds them all.");
}
