using EvtCluster.Contracts;

namespace EvtCluster.Reports.Books;

/// <summary>A book's figures against their limits.</summary>
public static class LimitTable
{
    /// <summary>The limits in trouble come first.</summary>
    public static FigureTable Of(IReadOnlyList<LimitUse> limits, string? unit)
    {
        var reasons = limits.Where(use => use.State == LimitState.NotComputed)
            .Select(use => LimitWords.WhyNotComputed(use.Figure)).Distinct().ToArray();
        return new FigureTable(
            $"Limits, in {PortfolioView.UnitLabel(unit)}",
            ["Figure", "Loss in", "Now", "Limit", "Use", "State"],
            [.. limits.OrderByDescending(Urgency).Select(Row)])
        {
            Note = reasons.Length == 0
                ? null
                : $"A limit that is not computed is neither kept nor breached. {string.Join(' ', reasons)}",
            HasCards = true,
        };

        Entry[] Row(LimitUse use) =>
        [
            LimitWords.NameOf(use),
            use.Horizon?.Words(),
            Value(use),
            Entry.Amount(use.Limit),
            Use(use),
            State(use),
        ];
    }

    /// <summary>
    /// The limit that most needs a look. One that is not computed is never hidden by one that is kept.
    /// </summary>
    public static LimitUse? Tightest(IEnumerable<LimitUse> limits) => limits.MaxBy(Urgency);

    /// <summary>A tile for the tightest limit, if there is any.</summary>
    public static IEnumerable<Tile> Tiles(IEnumerable<LimitUse> limits)
    {
        if (Tightest(limits) is { } use)
        {
            var detail = $"of {Figures.Amount(use.Limit)} on the {LimitWords.NameOf(use)}";
            yield return new Tile("Limit use", Brief(use).Text, detail) { State = use.State.Words() };
        }
    }

    /// <summary>Such as "99% forecast ES 104% of 800,000 (breach)".</summary>
    public static string Summary(LimitUse use)
    {
        var share = use.Use is null ? "against" : $"{Figures.Percent(use.Use, 0)} of";
        return $"{LimitWords.NameOf(use)} {share} {Figures.Amount(use.Limit)} ({use.State.Words()})";
    }

    /// <summary>The use where it is a number, and else the state.</summary>
    public static Entry Brief(LimitUse use) => use.Use is null ? State(use) : Use(use);

    public static Entry Value(LimitUse use) =>
        Entry.Amount(use.Value, use.State == LimitState.Breached ? "infinite" : "–");

    public static Entry State(LimitUse use) => Entry.Badge(use.State.Words());

    private static Entry Use(LimitUse use) => use.Use is { } share
        ? Entry.Share(share, 0) with { Markup = Marks.Meter(share, Figures.Percent(share, 0), use.State.Words()) }
        : Entry.None;

    private static (bool, bool, bool, double) Urgency(LimitUse use) => (
        use.State == LimitState.Breached,
        use.State == LimitState.Warning,
        use.State == LimitState.NotComputed,
        use.Use ?? double.PositiveInfinity);
}
