using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Cli.Reporting;

/// <summary>
/// The flags that say how a portfolio is modelled: those of <c>evt risk</c> and of <c>evt joint fit</c>.
/// </summary>
internal static class ModelFlags
{
    private static readonly Flag[] Joint =
    [
        new("block", "The joint model's blocks, and those of --model gev: "
            + "a number of rows, week (the default), month, quarter or year."),
        new("estimator", "The joint model's estimator: dmnn (the default) or generator."),
        new("layers", "The dMNN's depth. Default 1."),
        new("width", "The joint model's number of shared atoms."),
        new("distil", "Train the generator on a fitted dMNN instead of on the data.", IsSwitch: true),
        new("seed", "The seed of everything random. Default 1."),
    ];

    public static IEnumerable<Flag> All => new Flag[]
    {
        new("unit", "The label of the exposures' unit, such as USD."),
        new("title", "What the report calls the book."),
        new(
            "delta",
            "The radius of the ball round the book's tail: a number, auto or auto-upper. Default 0.01 for renyi."),
        new("levels", "Levels of VaR and ES. Default 0.975,0.99,0.999."),
    }.Concat(Joint).Concat(RiskOptions.Flags).DistinctBy(flag => flag.Name);

    public static PortfolioDefinition Apply(Dictionary<string, string> flags, PortfolioDefinition definition)
    {
        var tail = Among(RiskOptions.Flags);
        // A threshold model has blocks only as the unit of its return periods.
        if (!flags.ContainsKey("return-periods")
            && flags.GetValueOrDefault("model")?.Trim().ToLowerInvariant() != "gev")
        {
            tail.Remove("block");
        }

        return definition with
        {
            Unit = flags.GetValueOrDefault("unit"),
            Title = flags.GetValueOrDefault("title"),
            Risk = RiskOptions.Parse(tail, BookRisk.Default),
            Joint = JointFitOptions.Parse(Among(Joint)),
        };

        Dictionary<string, string> Among(IEnumerable<Flag> known) =>
            flags.IntersectBy(known.Select(flag => flag.Name), flag => flag.Key).ToDictionary();
    }
}
