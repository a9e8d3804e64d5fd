using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>The probability of a joint event, under the next block's model and the long-run one.</summary>
internal static class ProbabilitySection
{
    private const string Id = "probability";

    private static readonly Dictionary<string, string> Events = new()
    {
        ["each is exceeded"] = "all",
        ["any is exceeded"] = "any",
        ["all are exceeded at once"] = "together",
        ["their sum is exceeded at once"] = "total",
    };

    public static async Task<Html> OfAsync(HttpContext context, string name, PortfolioView view)
    {
        var request = context.Request;
        var names = (view.NextBlock.Joint ?? view.LongRun.Joint)!.Model.Names;
        var form = Forms.Chooser(
            $"{PortfolioPages.PathOf(name, ModelTabs.DependencePath)}#{Id}",
            "Give the probability",
            Forms.Hidden(PortfolioPages.DayField, $"{context.AsOf():O}"),
            Forms.Input("losses", "Losses, or one sum", request.Chosen("losses"), $"{names[0]}=1e5,{names[1]}=8e4"),
            Forms.Select("event", "The event", Events.Keys, request.Chosen("event")),
            Forms.Input("delta", $"δ of a worst case, in {view.UnitName}", request.Chosen("delta"), "none"));
        var answer = request.Chosen("losses") is { } losses
            ? await PortfolioPages.OrReasonAsync(() => AnswerAsync(context, name, view, QueryOf(request, losses)))
            : Html.Empty;
        return Html.Of($"""<section id="{Id}"><h2>The chance of losing together</h2>{form}{answer}</section>""");
    }

    private static JointQuery QueryOf(HttpRequest request, string losses)
    {
        var flag = Events.GetValueOrDefault(request.Chosen("event") ?? "")
            ?? throw new InputException("The event is missing. Choose one.");
        Dictionary<string, string> flags = new() { [flag] = losses };
        if (request.Chosen("delta") is { } delta)
        {
            flags["delta"] = FormattableString.Invariant($"{TypedAmount.Parse("δ", delta)}");
        }

        return JointQuery.Parse(flags);
    }

    private static async Task<Html> AnswerAsync(HttpContext context, string name, PortfolioView view, JointQuery query)
    {
        var risks = context.RequestServices.GetRequiredService<RiskQueries>();
        List<Entry[]> rows = [];
        List<Warning> warnings = [];
        foreach (var model in new[] { view.NextBlock, view.LongRun }.Where(model => model.Joint is not null))
        {
            var result = (await risks.ProbabilityAsync(context.QuestionOfDay(name), query, model.IsNextBlock)).Value;
            rows.Add([model.Horizon, Entry.Plain(result.Probability), Entry.Plain(result.RobustProbability)]);
            warnings.AddRange(result.Warnings.Where(warning => warning.Code != JointProbability.NoCount));
        }

        var table = new FigureTable("The event's probability", ["In", "Fitted model", "Worst case"], rows);
        return Html.Join(table.WithoutEmptyColumns().ToHtml(), Figures.Warnings(warnings));
    }
}
