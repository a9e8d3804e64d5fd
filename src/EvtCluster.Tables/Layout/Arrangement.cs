using EvtCluster.Extremes;

namespace EvtCluster.Tables.Layout;

/// <summary>A body's columns as one column an asset, oldest first.</summary>
/// <param name="Repeats">Names the rows that share a date, if any do.</param>
internal sealed record Arrangement(string Layout, int[]? Days, Column[] Columns, string? Repeats)
{
    public static Arrangement Of(Body body, int[]? days, Column[] columns, bool assetIsNamed, ReadOptions options)
    {
        if (days is null)
        {
            return new Arrangement("wide", null, Picked(columns, options), null);
        }

        var numeric = Array.FindAll(columns, column => !column.IsText);
        if (body.Labels is { } labels && (assetIsNamed
            ? labels.Names.Count > 1 || numeric.Length == 1 || options.ValueColumn is not null
            : (numeric.Length == 1 || options.ValueColumn is not null) && LooksLong(labels, days)))
        {
            return Long(body, labels, days, ValueColumn(columns, numeric, options), options.Limits);
        }

        var calendar = new Calendar([days]);
        var rows = calendar.RowsOf(days);
        columns = Picked(columns, options);
        if (!rows.Index().All(row => row.Index == row.Item))
        {
            for (var index = 0; index < columns.Length; index++)
            {
                columns[index] = columns[index].Map(values => calendar.Spread(values, rows));
            }
        }

        return new Arrangement("wide", calendar.Days, columns, RepeatsIn(days, index => body.RowNumbers[index]));
    }

    private static Column[] Picked(Column[] columns, ReadOptions options) => options.ValueColumn is { } name
        ? [columns[new NameIndex([.. columns.Select(column => column.Name)]).Find(name, "`value-column`")]]
        : columns;

    // Labels without a telling heading are assets if they fill most of a grid of dates by names, each place once.
    private static bool LooksLong(AssetLabels labels, int[] days)
    {
        var distinctDays = days.Distinct().Count();
        return labels.Names.Count > 1 && days.Length >= 1.5 * distinctDays
            && 2L * days.Length > (long)distinctDays * labels.Names.Count
            && days.Zip(labels.OfRow).Distinct().Count() == days.Length;
    }

    private static Column ValueColumn(Column[] columns, Column[] numeric, ReadOptions options) =>
        options.ValueColumn is not null ? Picked(columns, options)[0]
        : numeric is [var only] ? only
        : numeric.Length == 0 && columns.Length > 0 ? columns[^1]
        : throw new InputException(
            $"The table has one row a date and asset, and the columns "
            + $"{Wording.Names(numeric.Select(column => column.Name))}. "
            + "Choose one with `value-column`.");

    private static Arrangement Long(Body body, AssetLabels labels, int[] days, Column column, ReadLimits limits)
    {
        var values = column.Values ?? throw new InputException(column.Problem!);
        limits.CheckColumns(labels.Names.Count);
        if (labels.Names.IndexOf("") is >= 0 and var unnamed)
        {
            throw new InputException(
                $"Row {body.RowNumbers[labels.OfRow.IndexOf(unnamed)]} names no asset. "
                + "Fill the name in, or remove the row.");
        }

        var places = labels.Names.ConvertAll(_ => new List<int>());
        for (var index = 0; index < days.Length; index++)
        {
            places[labels.OfRow[index]].Add(index);
        }

        int[] DaysOf(List<int> asset) => [.. asset.Select(index => days[index])];
        var calendar = new Calendar(places.Select(DaysOf));
        limits.CheckValues((long)calendar.Days.Length * places.Count);
        var assets = places.Select((asset, index) =>
            new Column(
                labels.Names[index],
                calendar.Spread([.. asset.Select(place => values[place])], calendar.RowsOf(DaysOf(asset)))));
        var repeats = places.Select(asset => RepeatsIn(DaysOf(asset), index => body.RowNumbers[asset[index]]))
            .FirstOrDefault(text => text is not null);
        return new Arrangement("long", calendar.Days, [.. assets], repeats);
    }

    private static string? RepeatsIn(int[] days, Func<int, int> rowNumber)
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
}
