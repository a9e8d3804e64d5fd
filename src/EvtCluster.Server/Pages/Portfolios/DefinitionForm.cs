using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Positions;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>A definition as a form's fields, and back. Options that have no field are kept as they are.</summary>
internal static class DefinitionForm
{
    private const string Child = "child:";

    private static readonly Flag[] BookFlags = [.. BookOptions.Flags.Where(flag => flag.Name != "as-of")];

    /// <param name="sources">The datasets to choose among, or for a roll-up the portfolios.</param>
    /// <param name="name">The field of a new portfolio's name.</param>
    public static Html Of(PortfolioDefinition definition, string[] sources, Html name) => Html.Join(
        definition.Children is { } children
            ? RollUpFields(definition, children, sources, name)
            : BookFields(definition, sources, name),
        Page.Subheading("Limits"),
        Page.Note("The two forecast limits are on the next period's loss, and the others on the models below."),
        LimitFields(definition.Limits ?? new RiskLimits()),
        Page.Subheading("The long-run and stress models"),
        ModelFields(definition),
        Forms.Submit("Save and fit", "Fitting…"));

    public static async Task<PortfolioDefinition> ReadAsync(HttpContext context, PortfolioDefinition before)
    {
        var form = context.Request;
        var shown = TailTexts(before);
        var changed = form.Flags(RiskOptions.Flags).Any(field => shown.GetValueOrDefault(field.Key) != field.Value);
        var joint = before.Joint ?? new JointFitOptions();
        var definition = before with
        {
            Unit = form.Text("unit"),
            Risk = changed
                ? RiskOptions.Parse(form.Flags(RiskOptions.Flags), before.Risk ?? BookRisk.Default)
                : before.Risk,
            Joint = form.Text("by") == joint.By ? before.Joint : joint with { By = form.Text("by") },
            Limits = ReadLimits(form, before.Limits ?? new RiskLimits()),
        };
        if (before.Children is not null)
        {
            var ticked = form.Form.Keys.Where(key => key.StartsWith(Child, StringComparison.Ordinal));
            return definition with { Children = [.. ticked.Select(key => key[Child.Length..])] };
        }

        definition = definition.With(BookOptions.Parse(form.Flags(BookFlags))) with
        {
            Dataset = form.Text("dataset") ?? "",
            Datasets = form.Text("datasets")?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries),
            Fx = form.Text("fx"),
        };
        return await PositionUpload.ReadAsync(context, definition) is { } file
            ? file.Apply(() => definition)
            : PositionText.Read(form, definition);
    }

    private static Html RollUpFields(
        PortfolioDefinition definition, string[] children, string[] portfolios, Html name) =>
        Html.Join(
            Forms.Row(name, Forms.Input("unit", "Unit (its children's, if empty)", definition.Unit)),
            Page.Subheading("Children"),
            Forms.Row(children.Union(portfolios).Select(one => Forms.Check(Child + one, one, children.Contains(one)))));

    private static Html BookFields(PortfolioDefinition definition, string[] datasets, Html name)
    {
        var book = definition.BookOptions();
        Dictionary<string, string?> given = new()
        {
            ["base"] = book.Base,
            ["fx-per"] = book.FxPer,
            ["exposures-in"] = definition.ExposuresIn is { } currency ? OptionText.Name(currency) : null,
            ["gaps"] = definition.Gaps is { } rule ? OptionText.Name(rule) : null,
            ["longest-gap"] = $"{book.LongestGap}",
        };
        return Html.Join(
            Forms.Row(
                name,
                Forms.Select("dataset", "Dataset", datasets, definition.Dataset),
                Forms.Input("unit", "Unit of the exposures", definition.Unit, "USD")),
            PositionText.Field(definition),
            Html.If(!name.IsEmpty, Forms.Row(Forms.Input("file", "Or a file of them", type: "file"))),
            Page.Folded(
                "Currencies, gaps and further data",
                Forms.Row(
                    Forms.Select("fx", "Exchange rates", ["", .. datasets], definition.Fx),
                    Forms.Input("datasets", "Further data, by name", string.Join(", ", definition.Datasets ?? []))),
                Forms.Row(BookFlags.Select(flag => Forms.Option(flag, given.GetValueOrDefault(flag.Name))))));
    }

    private static Html ModelFields(PortfolioDefinition definition)
    {
        var tail = TailTexts(definition);
        var models = new[] { "pot", "historical", "garch-pot", "blend-pot", tail["model"] }.Distinct();
        return Forms.Row(
            Forms.Select("model", "Tail model", models, tail["model"]),
            Forms.Input("order", "Rényi order", tail["order"], "2, auto or cv"),
            Forms.Input("delta", "δ of the worst case", tail["delta"], "0.01 or auto"),
            Forms.Input("by", "Tag within which the stress nets", definition.Joint?.By, "each asset"));
    }

    private static Dictionary<string, string> TailTexts(PortfolioDefinition definition)
    {
        var risk = definition.Risk ?? BookRisk.Default;
        return new()
        {
            ["model"] = risk.LossModel.Name,
            ["order"] = risk.OrderRule is { } order ? OptionText.Name(order) : CsvText.Cell(risk.Order),
            ["delta"] = risk.DeltaRule is { } delta ? OptionText.Name(delta) : CsvText.Cell(risk.Delta),
        };
    }

    private static Html LimitFields(RiskLimits limits) => Forms.Row(
    [
        Forms.Input("level", "Level", CsvText.Cell(limits.Level), required: true),
        .. LimitAmount.All.Select(
            limit => Forms.Input(limit.Name, LabelOf(limit), TypedAmount.Write(limit.Get(limits)), "no limit")),
        Forms.Input("warn-at", "Warn from this share of a limit", CsvText.Cell(limits.WarnAt), "0.8 or 80%"),
        Forms.Input("age", "Data is stale after, days", $"{limits.DataAgeDays}", required: true),
    ]);

    private static RiskLimits ReadLimits(HttpRequest form, RiskLimits before) => LimitAmount.All.Aggregate(
        before with
        {
            Level = form.Share("level", "The level") ?? before.Level,
            WarnAt = form.Share("warn-at", "The share to warn from"),
            DataAgeDays = OptionText.Integer("age", form.Text("age") ?? ""),
        },
        (limits, limit) =>
            limit.Set(limits, form.Amount(limit.Name, $"The limit on {LimitWords.NameOf(limit.Figure)}")));

    private static string LabelOf(LimitAmount limit) => Forms.Capitalised(LimitWords.NameOf(limit.Figure));
}
