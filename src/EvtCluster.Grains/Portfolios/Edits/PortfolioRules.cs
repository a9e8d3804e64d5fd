using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using static System.FormattableString;

namespace EvtCluster.Grains.Portfolios;

/// <summary>What a definition must meet before any data is read for it.</summary>
internal static class PortfolioRules
{
    public const int MaxPositions = 5000;
    private const int MaxDatasets = 16;
    private const int MaxScenarios = 100;

    public static void Check(PortfolioDefinition definition)
    {
        if (definition.Children is { } children)
        {
            CheckRollUp(definition, children);
        }
        else
        {
            CheckData(definition);
            CheckPositions(definition);
        }

        CheckLabel("unit", definition.Unit, longest: 24);
        CheckLabel("title", definition.Title, longest: 300);
        definition.Risk?.Check();
        definition.Joint?.Checked();
        Refuse(
            definition.Remarks?.Any(remark => remark?.Message is null) == true,
            "A remark has no message. Give each a code and a message.");
        CheckLimits(definition.Limits ?? new RiskLimits());
        Refuse(definition.Scenarios?.Count > MaxScenarios, $"There are over {MaxScenarios} scenarios. Remove some.");
        foreach (var (name, scenario) in definition.Scenarios ?? [])
        {
            CheckScenario(name, scenario);
        }
    }

    private static void CheckRollUp(PortfolioDefinition definition, string[] children)
    {
        Refuse(children.Length == 0, "`children` is empty. Name the portfolios to roll up, or leave it out.");
        Array.ForEach(children, child => Names.Checked("portfolio", child));
        var bare = new PortfolioDefinition { Children = children, Unit = definition.Unit };
        Refuse(
            Names.IdOf(definition.BookOnly() with { Remarks = null }) != Names.IdOf(bare),
            "A roll-up takes its data, positions and currencies from its children, and has none of its own. "
            + "Change a child, or leave `children` out.");
    }

    private static void CheckData(PortfolioDefinition definition)
    {
        Refuse(definition.Dataset is null or "", "There is no `dataset`. Name one, or give `children` for a roll-up.");
        var datasets = definition.MarketDatasets();
        Array.ForEach([.. datasets, .. definition.AllDatasets()], dataset => Names.Checked("dataset", dataset));
        Refuse(
            datasets.Length > MaxDatasets || datasets.Distinct().Count() < datasets.Length,
            $"`datasets` repeats a name or is too long. Name up to {MaxDatasets} datasets in all, each once.");
        var currency = definition.BookOptions().Base;
        Refuse(
            currency is not null && !currency.Equals(definition.Unit ?? currency, StringComparison.OrdinalIgnoreCase),
            $"Losses are in the `base`, {currency}, but `unit` calls them '{definition.Unit}'. Remove `unit`.");
    }

    private static void CheckPositions(PortfolioDefinition definition)
    {
        Refuse(
            definition is { Positions: not null, Lines: not null },
            "There are both `positions` and `lines`. Give one of them, and null for the other.");
        if (definition.HeldLines() is { } lines)
        {
            Refuse(
                lines.Count is 0 or > MaxPositions,
                $"There are {lines.Count} positions. Give from 1 to {MaxPositions}, each an asset with its size.");
            Holdings.Of(lines, asOf: null);
        }
    }

    private static void CheckLimits(RiskLimits limits)
    {
        Level.Of(limits.Level);
        Refuse(
            limits.DataAgeDays < 0 || LimitChecks.Amounts(limits).Any(limit => !(limit > 0 && double.IsFinite(limit))),
            "A limit must be a positive loss, and dataAgeDays 0 or more. Leave out a limit that does not apply.");
        Refuse(
            limits.WarnAt is not (null or (> 0 and <= 1)),
            Invariant($"`warn-at` is {limits.WarnAt}. Give a share of the limit above 0 and up to 1, such as 0.8."));
    }

    private static void CheckScenario(string name, NamedScenario? scenario)
    {
        CheckLabel("scenario's name", name, longest: 80);
        var isRange = scenario is { Shocks: null } && scenario.From <= scenario.To;
        var isShocks = scenario is { From: null, To: null, Shocks.Count: > 0 and <= MaxPositions }
            && scenario.Shocks.Values.All(double.IsFinite);
        Refuse(
            !isRange && !isShocks,
            $"The scenario '{name}' cannot be used. Give it either the dates `from` and `to`, in order, or `shocks`.");
    }

    private static void CheckLabel(string what, string? label, int longest) => Refuse(
        label is not null && (label.Length == 0 || label.Length > longest || label.Any(char.IsControl)),
        $"The {what} cannot be shown. Give 1 to {longest} characters on one line, or leave it out.");

    private static void Refuse(bool isWrong, string message)
    {
        if (isWrong)
        {
            throw new InputException(message);
        }
    }
}
