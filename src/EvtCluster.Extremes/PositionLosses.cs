using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes;

/// <summary>The losses of several positions on the same days, each already multiplied by its exposure.</summary>
public sealed class PositionLosses
{
    private const string AssetTag = "asset", Untagged = "(none)";

    /// <summary>Joins one series a position; they must cover the same days.</summary>
    /// <exception cref="InputException">There is no position, or the names, lengths or dates do not match.</exception>
    public PositionLosses(IEnumerable<string> names, IEnumerable<LossSeries> series)
    {
        Names = [.. names];
        Series = [.. series];
        if (Series.Count == 0 || Names.Count != Series.Count)
        {
            throw new InputException(
                $"There are {Names.Count} names and {Series.Count} series. "
                + "Give at least one series, and a name for each.");
        }

        var first = Series[0];
        var total = new double[first.Count];
        foreach (var (name, position) in Names.Zip(Series))
        {
            if (position.Count != first.Count || !position.HasDatesOf(first))
            {
                throw new InputException(
                    $"'{name}' does not cover the same days as '{Names[0]}'. "
                    + "Keep only the days that all positions share.");
            }

            Sums.AddTo(total, position.Losses);
        }

        var bounded = Series.All(position => position.GreatestPossibleLoss is not null);
        Total = new LossSeries(total, first.Dates)
        {
            Unit = Series.All(position => position.Unit == first.Unit) ? first.Unit : null,
            GreatestPossibleLoss = bounded ? Series.Sum(position => position.GreatestPossibleLoss) : null,
        };
    }

    /// <summary>The positions' names.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Each position's losses, in the order of <see cref="Names"/>.</summary>
    public IReadOnlyList<LossSeries> Series { get; }

    /// <summary>The book's loss on each day: the sum over positions, so that gains offset losses.</summary>
    public LossSeries Total { get; private init; }

    /// <summary>The unit of every loss, such as the base currency; null if it is not known.</summary>
    public string? Unit
    {
        get => Total.Unit;
        init => Total = new LossSeries(Total.Losses.ToArray(), Total.Dates)
        {
            Unit = value,
            GreatestPossibleLoss = Total.GreatestPossibleLoss,
        };
    }

    /// <summary>What the positions can be grouped by. Lines that share a tag named asset are one holding.</summary>
    /// <exception cref="InputException">A tag does not have one value for each position.</exception>
    public IReadOnlyList<PositionTag> Tags
    {
        get;
        init => field = value.FirstOrDefault(tag => tag.Values.Count != Names.Count) is { } odd
            ? throw new InputException(
                $"The tag {Wording.Quote(odd.Name)} has {odd.Values.Count} values. Give one for each position.")
            : value;
    } = [];

    /// <summary>
    /// For each foreign currency, the part of <see cref="Total"/> that is owed to its rate; else null.
    /// </summary>
    public PositionLosses? CurrencyParts { get; init; }

    private LossSeries[][]? Lines { get; init; }

    /// <summary>The same book with one netted position for each value of a tag, in order of first appearance.</summary>
    /// <exception cref="InputException">There is no such tag.</exception>
    public PositionLosses By(string tag)
    {
        var found = Tags.FirstOrDefault(each => each.Name == tag)
            ?? Tags.FirstOrDefault(each => each.Name.Equals(tag.Trim(), StringComparison.OrdinalIgnoreCase));
        if (found is null)
        {
            var remedy = Tags.Count == 0
                ? "Add a column of that name to the positions."
                : $"Choose one of: {Wording.Names(Tags.Select(each => each.Name))}.";
            throw new InputException($"`by` has {Wording.Quote(tag)}, which is not a tag of the positions. {remedy}");
        }

        var groups = Enumerable.Range(0, Names.Count)
            .GroupBy(k => found.Values[k].Length == 0 ? Untagged : found.Values[k]).ToArray();
        var netted = groups.Select(group =>
            new PositionLosses(group.Select(k => Names[k]), group.Select(k => Series[k])));
        return new PositionLosses(groups.Select(group => group.Key), netted.Select(group => group.Total))
        {
            Unit = Unit,
            CurrencyParts = CurrencyParts,
            Lines = [.. groups.Select(group => group.SelectMany(LinesOf).ToArray())],
        };
    }

    /// <summary>The lines that a group nets, or else the position itself.</summary>
    internal IEnumerable<LossSeries> LinesOf(int position) => Lines?[position] ?? [Series[position]];

    /// <summary>The book with the lines on each asset netted; this very one if no two share an asset.</summary>
    internal PositionLosses NettedByAsset() =>
        Tags.FirstOrDefault(tag => tag.Name == AssetTag)?.Values.Distinct().Count() < Names.Count ? By(AssetTag) : this;
}

/// <summary>A label of the positions, such as their desk.</summary>
/// <param name="Name">The tag's name.</param>
/// <param name="Values">One for each position, in their order; empty for a position without one.</param>
public sealed record PositionTag(string Name, IReadOnlyList<string> Values);
