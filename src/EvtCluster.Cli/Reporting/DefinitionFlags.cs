using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Views;

namespace EvtCluster.Cli.Reporting;

/// <summary>
/// The flags that label, model and limit a portfolio, with those of <c>evt risk</c> and <c>evt joint fit</c>.
/// </summary>
internal static class DefinitionFlags
{
    private static readonly OptionTable<PortfolioDefinition> Labels = new OptionTable<PortfolioDefinition>()
        .Text("unit", "The label of the exposures' unit, such as USD.", (book, unit) => book with { Unit = unit })
        .Text("title", "What the report calls the book.", (book, title) => book with { Title = title });

    private static readonly OptionTable<RiskLimits> Limits = LimitAmount.All.Aggregate(
        new OptionTable<RiskLimits>()
            .Number(
                "limit-level",
                "The level of the headline figures and limits. Default 0.99.",
                (limits, level) => limits with { Level = level })
            .Text(
                "limit-warn-at",
                "The share of a limit, such as 0.8, from which a figure is a warning; or none.",
                (limits, text) => limits with { WarnAt = OrNone(text, "`limit-warn-at`", TypedAmount.ParseShare) })
            .Integer(
                "limit-data-age",
                "The days after which the data is stale. Default 5.",
                (limits, days) => limits with { DataAgeDays = days }),
        (table, limit) => table.Text(
            $"limit-{limit.Name}",
            $"The limit on the {LimitWords.NameOf(limit.Figure)}, or none.",
            (limits, text) => limit.Set(limits, OrNone(text, $"`limit-{limit.Name}`", TypedAmount.Parse))));

    // A portfolio has both joint models, so it has no use for the choice between them.
    private static readonly Flag[] Joint = [.. JointFitOptions.Flags.Where(flag => flag.Name != "filter")];

    // Flags that two tables share, or whose default is another here.
    private static readonly Flag[] Reworded =
    [
        new("levels", "Levels of VaR and ES. Default 0.975,0.99,0.999."),
        new("delta", "The radius of the ball round the long-run tail: a number, auto or auto-upper. Default 0.01."),
        new("block", "The joint model's blocks, and `model=gev`'s: N rows, week (default), month, quarter or year."),
        new("seed", "The seed of everything random. Default 1."),
    ];

    public static IEnumerable<Flag> All =>
        Labels.Concat(Limits).Concat(Reworded).Concat(Joint).Concat(RiskOptions.Flags).DistinctBy(flag => flag.Name);

    /// <summary>
    /// Lays the flags over the definition, and passes over those that are not among <see cref="All"/>.
    /// </summary>
    public static PortfolioDefinition Apply(Dictionary<string, string> flags, PortfolioDefinition definition)
    {
        var risk = definition.Risk ?? BookRisk.Default;
        var tail = flags.Among(RiskOptions.Flags);
        // A threshold model has blocks only as the unit of its return periods.
        var model = flags.GetValueOrDefault("model", risk.LossModel.Name).Trim();
        if (!flags.ContainsKey("return-periods") && !model.Equals("gev", StringComparison.OrdinalIgnoreCase))
        {
            tail.Remove("block");
        }

        return Labels.ReadOwn(flags, definition) with
        {
            Risk = RiskOptions.Parse(tail, risk),
            Joint = JointFitOptions.Parse(flags.Among(Joint), definition.Joint),
            Limits = Limits.ReadOwn(flags, definition.Limits ?? new RiskLimits()),
        };
    }

    public static Dictionary<string, string> Among(this Dictionary<string, string> flags, IEnumerable<Flag> known) =>
        flags.IntersectBy(known.Select(flag => flag.Name), flag => flag.Key).ToDictionary();

    private static double? OrNone(string text, string option, Func<string, string, double> parse) =>
        text == "none" ? null : parse(option, text);
}
