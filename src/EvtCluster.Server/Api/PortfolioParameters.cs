using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Server.Api;

/// <summary>The query parameters that the portfolio routes add to those of the commands.</summary>
internal sealed record PortfolioParameters
{
    private static readonly OptionTable<PortfolioParameters> Table = new OptionTable<PortfolioParameters>()
        .Date(
            "as-of",
            "A past day: what was reported then, or else its positions on today's data up to that day.",
            (given, day) => given with { Question = given.Question with { AsOf = day } })
        .Number("level", "The level, such as 0.99.", (given, level) => given with { Level = level })
        .Switch(
            "filter",
            "Use the next block's joint model, in place of the long-run one.",
            (given, on) => given with { NextBlock = on })
        .Switch("days", "Add the backtest's forecast and loss of each day.", (given, on) => given with { Days = on })
        .Date("from", "The earlier day. Default: the market day before.", (given, day) => given with { From = day })
        .Date("to", "The later day. Default: the present.", (given, day) => given with { To = day })
        .Text("with", "The portfolio to compare it with.", (given, name) => given with { With = name });

    public required Question Question { get; init; }

    public double? Level { get; init; }

    public bool NextBlock { get; init; }

    public bool Days { get; init; }

    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }

    public string? With { get; init; }

    /// <summary>The request's other parameters, which are its command's options.</summary>
    public Dictionary<string, string> Others { get; init; } = [];

    public static IEnumerable<Flag> Named(params string[] names) => Table.Where(flag => names.Contains(flag.Name));

    /// <summary>Refuses any parameter that the request's route is not described as reading.</summary>
    public static PortfolioParameters Of(HttpContext context, string portfolio)
    {
        var described = context.GetEndpoint()!.Metadata.GetOrderedMetadata<Flag>();
        var given = context.Request.QueryOptions();
        Flag.RefuseUnknown(given.Keys, described);
        var own = described.Intersect(Table).Select(flag => flag.Name).ToHashSet();
        var split = given.ToLookup(option => own.Contains(option.Key));
        return Table.Read(
            split[true].ToDictionary(),
            new PortfolioParameters { Question = context.Question(portfolio), Others = split[false].ToDictionary() });
    }
}
