using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;

namespace EvtCluster.Tables.Layout;

/// <summary>Tables with one row for each date and asset.</summary>
/// <param name="days">Each row's day, or its scenario.</param>
internal sealed class LongLayout(Body body, int[] days, ReadOptions options)
{
    // Two spellings that each have this many rows, one after the other, are more likely two listings than a slip.
    private const int OwnHistory = 20;
    private readonly List<Warning> warnings = [];

    private int DistinctDays => field = field > 0 ? field : days.Distinct().Count();

    /// <summary>Null where the table is not long.</summary>
    /// <exception cref="InputException">It is long, but its rows or its column of values must be chosen.</exception>
    public Arrangement? Arrange(List<ReadColumn> read)
    {
        var numeric = read.FindAll(column => !column.Whole.IsText);
        var hasOneSeries = numeric.Count == 1 || options.ValueColumn is not null;
        var varying = Array.FindAll(body.Labels, labels => labels is { IsFreeText: false, Names.Count: > 1 });
        var assets = body.Assets is { } named && (named.Names.Count > 1 || hasOneSeries) ? named : null;
        assets ??= hasOneSeries ? FindAssets(varying) : null;
        if (assets is null)
        {
            return null;
        }

        var column = numeric switch
        {
            [var only] => only,
            [] when read.Count > 0 => read[^1],
            _ => throw new InputException(
                "The table has one row a date and asset, and the columns "
                + $"{Wording.Names(numeric.Select(other => other.Source.Name))}. Choose one with `value-column`."),
        };
        return Arrange(assets, column, varying);
    }

    /// <summary>The refusal of rows that are totals beside rows that are their parts.</summary>
    public static InputException TotalBesideParts(string heading, string total, IEnumerable<string> labels) => new(
        $"Column {Wording.Quote(heading)} has the total {Wording.Quote(total)} beside its parts "
        + $"({Wording.Names(labels.Where(label => label != total).Distinct())}), and adding them up would count them "
        + $"twice. Choose the rows with `where`, such as `where={heading}={total}`.");

    private static void RefuseTotals(IEnumerable<LabelColumn> columns, Func<string, bool> isTotal)
    {
        foreach (var labels in columns)
        {
            if (labels.Names.FirstOrDefault(isTotal) is { } total)
            {
                throw TotalBesideParts(labels.Heading, total, labels.Names);
            }
        }
    }

    private LabelColumn? FindAssets(LabelColumn[] varying)
    {
        if (varying.Length == 0 || days.Length < 1.5 * DistinctDays)
        {
            return null;
        }

        if (Array.Find(varying, FillsGrid) is { } one)
        {
            return one;
        }

        var joined = LabelColumn.Joined(varying, options.Limits.Columns);
        var isLong = FillsGrid(joined);
        RefuseTotals(varying, label => isLong ? Headings.NamesTotal(label) : label is "All" or "Total");
        return isLong ? joined : null;
    }

    // Labels without a telling heading are assets if they fill most of a grid of dates by names, each place once.
    private bool FillsGrid(LabelColumn labels) => !labels.IsFreeText
        && 2L * days.Length > (long)DistinctDays * labels.Names.DistinctBy(NameIndex.Key).Count()
        && days.Zip(labels.OfRow).Distinct().Count() == days.Length;

    private Arrangement Arrange(LabelColumn assets, ReadColumn column, LabelColumn[] varying)
    {
        var values = column.Source.IsText ? null : column.Values;
        if (values is null || column.Source.IsEmpty)
        {
            throw new InputException(column.Whole.Problem!);
        }

        if (body.Broken.FirstOrDefault(broken => !assets.Has(broken.Key)).Value is { } unclaimed)
        {
            throw new InputException(unclaimed);
        }

        var rowsOf = RowsOfEach(assets);
        var tags = Array.FindAll(varying, labels => labels != assets && AreTags(labels, rowsOf));
        var problems = column.Source.Faults.DistinctBy(fault => assets.OfRow[fault.Index])
            .ToDictionary(fault => assets.Names[assets.OfRow[fault.Index]], fault => fault.Problem);
        var calendar = new Calendar(rowsOf.Select(asset => At(days, asset.Rows)));
        options.Limits.CheckValues((long)calendar.Days.Length * rowsOf.Count);
        if (calendar.HasRepeats)
        {
            RefuseHiddenParts(assets, Array.FindAll(varying, labels => labels != assets));
        }

        var columns = rowsOf.Select(asset =>
        {
            var problem = asset.Spellings.Select(name =>
                problems.GetValueOrDefault(name) ?? body.Broken.GetValueOrDefault(name))
                .FirstOrDefault(text => text is not null);
            var places = calendar.RowsOf(
                At(days, asset.Rows), body.Dates?.Times is { } times ? At(times, asset.Rows) : null);
            var spread = problem is null ? calendar.Spread(At(values, asset.Rows), places) : null;
            return new Column(asset.Spellings[0], spread, problem) { Tags = TagsOf(asset, tags) };
        });
        var repeats = rowsOf.Where(_ => calendar.HasRepeats && body.Dates is not null)
            .Select(asset => Arrangement.RepeatsIn(At(days, asset.Rows), index => body.RowNumbers[asset.Rows[index]]))
            .FirstOrDefault(text => text is not null);
        return new Arrangement("long", calendar.Days, [.. columns], repeats) { Warnings = warnings };
    }

    // Labels that group the assets, such as their desks; not those that merely name them again.
    private static bool AreTags(LabelColumn labels, List<AssetRows> assets) =>
        (labels.Names.Count < assets.Count || Headings.IsCurrency(labels.Heading))
        && assets.TrueForAll(asset => asset.Rows.TrueForAll(row => labels.OfRow[row] == labels.OfRow[asset.Rows[0]]));

    private static Dictionary<string, string>? TagsOf(AssetRows asset, LabelColumn[] tags) => tags.Length == 0
        ? null
        : tags.DistinctBy(labels => labels.Heading)
            .ToDictionary(labels => labels.Heading, labels => labels.Names[labels.OfRow[asset.Rows[0]]]);

    private static T[] At<T>(T[] values, List<int> rows)
    {
        var picked = new T[rows.Count];
        for (var index = 0; index < picked.Length; index++)
        {
            picked[index] = values[rows[index]];
        }

        return picked;
    }

    // An asset that has several rows a day, told apart by another column, is not several observations.
    private void RefuseHiddenParts(LabelColumn assets, LabelColumn[] others)
    {
        if (others.Length == 0 || !FillsGrid(LabelColumn.Joined([assets, .. others], options.Limits.Columns)))
        {
            return;
        }

        RefuseTotals(others, Headings.NamesTotal);
        if (options.SameDay != SameDayRule.Sum || body.Dates is null)
        {
            var example = $"{others[0].Heading}={others[0].Names[0]}";
            throw new InputException(
                $"Each of {Wording.Quote(assets.Heading)} has several rows a date, which differ in "
                + $"{Wording.Names(others.Select(labels => labels.Heading))}. Choose the rows with `where`, such as "
                + $"`where={example}`, or add them up with `same-day=sum`.");
        }
    }

    private List<AssetRows> RowsOfEach(LabelColumn assets)
    {
        options.Limits.CheckColumns(assets.Names.Count);
        if (assets.IsFreeText)
        {
            throw new InputException(
                $"Column {Wording.Quote(assets.Heading)} holds text too long to name an asset. Check `asset-column`.");
        }

        if (assets.Names.IndexOf("") is >= 0 and var unnamed)
        {
            var row = body.RowNumbers[assets.OfRow.IndexOf(unnamed)];
            throw new InputException($"Row {row} names no asset. Fill the name in, or remove the row.");
        }

        var spelt = assets.Names.ConvertAll(name => new AssetRows([name], []));
        for (var index = 0; index < days.Length; index++)
        {
            spelt[assets.OfRow[index]].Rows.Add(index);
        }

        return [.. spelt.GroupBy(asset => NameIndex.Key(asset.Spellings[0])).SelectMany(alike => Merged([.. alike]))];
    }

    /// <summary>
    /// Names that differ only in case or spaces are one asset, unless their rows show that they are not.
    /// </summary>
    private List<AssetRows> Merged(List<AssetRows> alike)
    {
        if (alike.Count == 1)
        {
            return alike;
        }

        var own = alike.ConvertAll(asset => At(days, asset.Rows).Distinct().Order().ToArray());
        if (own.SelectMany(dates => dates).Distinct().Count() < own.Sum(dates => dates.Length))
        {
            return alike;
        }

        string[] names = [.. alike.Select(asset => asset.Spellings[0])];
        var inTurn = own.OrderBy(dates => dates[0]).ToList();
        var areListings = own.TrueForAll(dates => dates.Length >= OwnHistory)
            && inTurn.Zip(inTurn.Skip(1)).All(pair => pair.First[^1] < pair.Second[0]);
        var verdict = areListings
            ? "follow one another, and were kept apart"
            : "never share a date, and were taken for one asset";
        warnings.Add(new Warning("similar-names", $"{Wording.Names(names)} {verdict}. If that is wrong, rename them."));
        return areListings ? alike : [new AssetRows(names, [.. alike.SelectMany(asset => asset.Rows).Order()])];
    }

    private sealed record AssetRows(string[] Spellings, List<int> Rows);
}
