using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Grains.Portfolios;

/// <summary>What a definition must meet before any data is read for it.</summary>
internal static class PortfolioRules
{
    public const int MaxPositions = 5000;
    private const int LongestUnit = 24;

    public static void Check(PortfolioDefinition definition)
    {
        Names.Checked("dataset", definition.Dataset);
        if (definition.Positions is { } positions)
        {
            CheckPositions(positions);
        }

        if (definition.Unit is { } unit && (unit.Length is 0 or > LongestUnit || unit.Any(char.IsControl)))
        {
            throw new InputException($"The unit is a label of 1 to {LongestUnit} characters on one line. Give one such as USD.");
        }

        if (definition.Limits is { } limits)
        {
            Level.Of(limits.Level);
            if (limits.DataAgeDays < 0 || PortfolioAlerts.Uses(new Headline { Level = limits.Level }, limits).Any(use => !(use.Limit > 0)))
            {
                throw new InputException("A limit must be a positive loss, and dataAgeDays 0 or more. Leave out a limit that does not apply.");
            }
        }
    }

    public static void CheckPositions(Dictionary<string, double> positions)
    {
        if (positions.Count is 0 or > MaxPositions)
        {
            throw new InputException($"There are {positions.Count} positions. Give from 1 to {MaxPositions}, each an asset with its exposure.");
        }
    }
}
