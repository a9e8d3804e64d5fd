using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>A body's columns as one column an asset, oldest first.</summary>
/// <param name="Repeats">Names the rows that share a date, if any do.</param>
internal sealed record Arrangement(string Layout, int[]? Days, Column[] Columns, string? Repeats)
{
    /// <summary>"oldest first", "newest first" or "unsorted"; null without dates.</summary>
    public string? RowOrder { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public static Arrangement Of(Body body, Header header, Sheet sheet, DecimalMark? mark, ReadOptions options)
    {
        var keys = body.Dates?.Finish() ?? body.Counter?.Finish();
        var read = new List<ReadColumn>();
        foreach (var (source, place) in body.Columns.Zip(body.Roles.Values))
        {
            var values = source.Finish(mark, sheet.ImpliesDecimalPoint);
            if (!source.IsEmpty || header.Names[place].Length > 0)
            {
                read.Add(new ReadColumn(source, values));
            }
        }

        if (options.ValueColumn is { } name && header.OtherFields is null)
        {
            read = [read[new NameIndex(read.ConvertAll(column => column.Source.Name)).Find(name, "`value-column`")]];
        }

        if (keys is null)
        {
            return new Arrangement("wide", null, [.. read.Select(column => column.Whole)], null);
        }

        var arranged = new LongLayout(body, keys, options).Arrange(read) ?? Wide(body, keys, read);
        return body.Dates is null
            ? arranged with { Days = null, Repeats = null }
            : arranged with { RowOrder = OrderOf(keys) };
    }

    /// <summary>Series that each had their own dates, on the rows of all of them.</summary>
    public static Arrangement SideBySide(IReadOnlyList<Arrangement> blocks, ReadLimits limits)
    {
        var calendar = new Calendar(blocks.Select(block => block.Days!));
        limits.CheckValues((long)calendar.Days.Length * blocks.Sum(block => block.Columns.Length));
        var columns = blocks.SelectMany(block => calendar.Spread(block.Columns, calendar.RowsOf(block.Days!)));
        var repeats = blocks.Select(block => block.Repeats).FirstOrDefault(text => text is not null);
        return new Arrangement("own dates", calendar.Days, [.. columns], repeats) { RowOrder = blocks[0].RowOrder };
    }

    /// <summary>Names the first two rows that share a day, if any do.</summary>
    public static string? RepeatsIn(int[] days, Func<int, int> rowNumber)
    {
        var first = new Dictionary<int, int>();
        for (var index = 0; index < days.Length; index++)
        {
            if (!first.TryAdd(days[index], index))
            {
                var date = DateOnly.FromDayNumber(days[index]);
                return Wording.Of(
                    $"Rows {rowNumber(first[days[index]])} and {rowNumber(index)} have the same date, {date:O}");
            }
        }

        return null;
    }

    private static Arrangement Wide(Body body, int[] keys, List<ReadColumn> read)
    {
        if (body.Broken.Count > 0)
        {
            throw new InputException(body.Broken.Values.First());
        }

        var calendar = new Calendar([keys]);
        var columns = calendar.Spread(
            [.. read.Select(column => column.Whole)], calendar.RowsOf(keys, body.Dates?.Times));
        var repeats = body.Dates is not null && calendar.HasRepeats
            ? RepeatsIn(keys, index => body.RowNumbers[index])
            : null;
        return new Arrangement("wide", calendar.Days, columns, repeats);
    }

    private static string OrderOf(int[] days)
    {
        if (Calendar.IsOldestFirst(days))
        {
            return "oldest first";
        }

        return Calendar.IsNewestFirst(days) ? "newest first" : "unsorted";
    }
}

/// <summary>A column as the file has it, in the file's order.</summary>
/// <param name="Values">NaN at its bad cells; null if it was given up.</param>
internal sealed record ReadColumn(NumberColumn Source, double[]? Values)
{
    /// <summary>The column as one asset, which a single bad cell makes unusable.</summary>
    public Column Whole => Source switch
    {
        { IsEmpty: true } => new Column(
            Source.Name, null, $"Column {Wording.Quote(Source.Name)} is empty. Fill it, or use another.", true, true),
        { Problem: { } problem } => new Column(Source.Name, null, problem, Source.IsText),
        _ => new Column(Source.Name, Values),
    };
}
