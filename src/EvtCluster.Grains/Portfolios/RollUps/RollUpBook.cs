using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Portfolios;

/// <summary>One of a roll-up's books, with the data that it is valued on.</summary>
internal sealed record RollUpPart(BookPart Source, BookInput Input);

/// <summary>Puts several books side by side, on the rows that one book of all their positions would use.</summary>
internal static class RollUpBook
{
    /// <summary>The tag that says through which child a roll-up holds each line.</summary>
    public const string ChildTag = "portfolio";

    private const string AssetTag = "asset";

    /// <param name="unit">The roll-up's own, if it names one.</param>
    /// <exception cref="InputException">A book cannot be valued, or the books' units or rows do not agree.</exception>
    public static PortfolioBook Of(IReadOnlyList<RollUpPart> parts, string? unit)
    {
        var books = OnSharedRows(parts);
        var days = SharedDays([.. books.Select(one => one.Book.Losses.Total.Dates)]);
        var columns = books.SelectMany(one => one.Book.Losses.Names.Select((_, index) => new Column(one, index)))
            .ToList();
        var names = NamesOf(columns);
        var losses = new PositionLosses(names, columns.Select(column => On(days, column.Losses)))
        {
            Unit = CommonUnit(books, unit),
            Tags = TagsOf(columns),
            CurrencyParts = CurrencyParts(books, days),
        };
        return new PortfolioBook(
            losses,
            columns.ConvertAll(column => column.Of.Book.Exposures[column.Index]),
            [.. books.SelectMany(one => one.Warnings)],
            books.ConvertAll(one => new ValuedPart(one.Portfolio, one.Book.Valued)));
    }

    // A day that one book lacks is spanned by every book's next move, as in a single book, and is not just left out.
    private static List<Member> OnSharedRows(IReadOnlyList<RollUpPart> parts)
    {
        var alone = parts.Select(part => Member.Of(part, part.Input)).ToList();
        if (SharedDays([.. alone.Select(one => one.Book.Valued.Days)]) is not { } shared)
        {
            return alone;
        }

        return shared.Count > 1
            ? [.. parts.Select(part => Member.Of(part, part.Input with { OnlyDays = shared }))]
            : throw new InputException("The children's data have no run of dates in common. Append the missing rows.");
    }

    /// <summary>Null where all have the same rows already.</summary>
    private static HashSet<DateOnly>? SharedDays(IReadOnlyList<DateOnly>?[] lists)
    {
        if (lists.All(days => (days ?? []).SequenceEqual(lists[0] ?? [])))
        {
            return null;
        }

        return lists.Contains(null)
            ? throw new InputException("Some children's data has dates and some has none. Give all of it dates.")
            : [.. lists.Aggregate((IEnumerable<DateOnly>)lists[0]!, (shared, days) => shared.Intersect(days!))];
    }

    private static LossSeries On(HashSet<DateOnly>? days, LossSeries series)
    {
        if (days is null)
        {
            return series;
        }

        var kept = series.Dates!.Zip(series.Losses.ToArray()).Where(row => days.Contains(row.First)).ToList();
        return new LossSeries(kept.Select(row => row.Second), kept.Select(row => row.First));
    }

    private static string? CommonUnit(List<Member> books, string? own)
    {
        var units = books.Select(one => (Owner: $"'{one.Portfolio}'", one.Unit))
            .Prepend((Owner: "the roll-up", Unit: own))
            .Where(named => named.Unit is not null).DistinctBy(named => named.Unit, StringComparer.OrdinalIgnoreCase);
        return units.ToArray() switch
        {
            [] => null,
            [var only] => only.Unit,
            [var one, var other, ..] => throw new InputException(
                $"Losses are in {one.Unit} for {one.Owner} and in {other.Unit} for {other.Owner}, so they cannot be "
                + "added. Give every child the same `base`, with rates in `fx`."),
        };
    }

    private static PositionTag[] TagsOf(List<Column> columns)
    {
        // Two desks may each have a series called pnl, and those are not one asset.
        var origins = columns.ToLookup(column => column.Tag(AssetTag), column => column.Origin);
        var assets = columns.Select(column => origins[column.Tag(AssetTag)].Distinct().Count() > 1
            ? $"{column.Of.Part.Source.Definition.Dataset}/{column.Tag(AssetTag)}"
            : column.Tag(AssetTag));
        var others = columns.SelectMany(column => column.Of.Book.Losses.Tags.Select(tag => tag.Name))
            .Except([AssetTag, ChildTag]);
        return
        [
            new(AssetTag, [.. assets]),
            new(ChildTag, columns.ConvertAll(column => column.Of.Part.Source.Child)),
            .. others.Select(tag => new PositionTag(tag, columns.ConvertAll(column => column.Tag(tag)))),
        ];
    }

    private static IEnumerable<string> NamesOf(List<Column> columns)
    {
        var counts = columns.CountBy(column => column.Name).ToDictionary();
        return columns.Select(column => counts[column.Name] > 1 ? $"{column.Of.Portfolio}/{column.Name}" : column.Name);
    }

    private static PositionLosses? CurrencyParts(List<Member> books, HashSet<DateOnly>? days)
    {
        var parts = books.Select(one => one.Book.Losses.CurrencyParts).OfType<PositionLosses>().ToList();
        string[] pairs = [.. parts.SelectMany(part => part.Names)];
        var series = parts.SelectMany(part => part.Series).Select(losses => On(days, losses));
        return pairs.Length == 0 ? null : new PositionLosses(pairs, series) { Tags = [new("pair", pairs)] }.By("pair");
    }

    private sealed record Member(RollUpPart Part, Book Book)
    {
        public string Portfolio => Part.Source.Portfolio;

        public string? Unit => Part.Source.Definition.Unit ?? Book.Losses.Unit;

        public IEnumerable<Warning> Warnings => (Part.Source.Definition.Remarks ?? []).Concat(Book.Warnings)
            .Select(warning => warning with { Message = $"In '{Portfolio}': {warning.Message}" });

        public static Member Of(RollUpPart part, BookInput input)
        {
            try
            {
                return new Member(part, Book.Of(input));
            }
            catch (InputException refusal)
            {
                throw new InputException($"In '{part.Source.Portfolio}': {refusal.Message}");
            }
        }
    }

    private sealed record Column(Member Of, int Index)
    {
        public string Name => Of.Book.Losses.Names[Index];

        public LossSeries Losses => Of.Book.Losses.Series[Index];

        /// <summary>The hash of the table that holds its asset; null for a cash balance.</summary>
        public string? Origin => Of.Part.Input.Data.Select(data => data.Table)
            .FirstOrDefault(table => table.Assets.Contains(Tag(AssetTag)))?.Hash;

        public string Tag(string name) =>
            Of.Book.Losses.Tags.FirstOrDefault(tag => tag.Name == name)?.Values[Index] ?? "";
    }
}
