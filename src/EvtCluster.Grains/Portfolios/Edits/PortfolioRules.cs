using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Grains.Portfolios;

/// <summary>What a definition must meet before any data is read for it.</summary>
internal static class PortfolioRules
{
    public const int MaxPositions = 5000;

    public static void Check(PortfolioDefinition definition)
    {
        Names.Checked("dataset", definition.Dataset);
        if (definition.Positions is { } positions)
        {
            CheckPositions(positions);
        }

        CheckLabel("unit", definition.Unit, longest: 24);
        CheckLabel("title", definition.Title, longest: 300);
        definition.Risk?.Check();
        definition.Joint?.Checked();
        if (definition.Remarks?.Any(remark => remark?.Message is null) == true)
        {
            throw new InputException("A remark has no message. Give each a code and a message.");
        }

        if (definition.Limits is { } limits)
        {
            Check(limits);
        }
    }

    private static void CheckPositions(Dictionary<string, double> positions)
    {
        if (positions.Count is 0 or > MaxPositions)
        {
            throw new InputException(
                $"There are {positions.Count} positions. "
                + $"Give from 1 to {MaxPositions}, each an asset with its exposure.");
        }
    }

    private static void Check(RiskLimits limits)
    {
        Level.Of(limits.Level);
        if (limits.DataAgeDays < 0 || LimitChecks.Amounts(limits).Any(limit => !(limit > 0 && double.IsFinite(limit))))
        {
            throw new InputException(
                "A limit must be a positive loss, and dataAgeDays 0 or more. Leave out a limit that does not apply.");
        }

        if (limits.WarnAt is not (null or (> 0 and <= 1)))
        {
            throw new InputException(FormattableString.Invariant(
                $"`warn-at` is {limits.WarnAt}. Give a share of the limit above 0 and up to 1, such as 0.8."));
        }
    }

    private static void CheckLabel(string what, string? label, int longest)
    {
        if (label is not null && (label.Length == 0 || label.Length > longest || label.Any(char.IsControl)))
        {
            throw new InputException(
                $"The {what} cannot be shown. Give 1 to {longest} characters on one line, or leave it out.");
        }
    }
}
