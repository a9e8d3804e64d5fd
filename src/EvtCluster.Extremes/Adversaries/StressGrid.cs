using System.Globalization;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>The cells of a sweep over one model, taken together.</summary>
public static class StressGrid
{
    /// <summary>
    /// Lets each cell take over a worse model found with a smaller budget or by a narrower adversary, which lies in its
    /// own ball too. Values then rise with the budget and with the adversary's freedom. The cells come back in the
    /// order given.
    /// </summary>
    public static StressCell[] Inherit(IReadOnlyList<StressCell> cells)
    {
        var result = cells.ToArray();
        var finite = Enumerable.Range(0, result.Length).Where(index => result[index].Value is not null);
        foreach (var curves in finite.GroupBy(index => (result[index].Level, result[index].Seed)))
        {
            var worstWithinReach = new StressCell?[Enum.GetValues<Adversary>().Length];
            foreach (var index in curves.OrderBy(index => result[index].Delta).ThenBy(index => result[index].Adversary))
            {
                var cell = result[index];
                if (worstWithinReach[(int)cell.Adversary] is { } donor && donor.Value > cell.Value)
                {
                    result[index] = TakeOver(cell, donor);
                }

                for (var wider = (int)cell.Adversary; wider < worstWithinReach.Length; wider++)
                {
                    if (!(worstWithinReach[wider]?.Value >= cell.Value))
                    {
                        worstWithinReach[wider] = cell;
                    }
                }
            }
        }

        return result;
    }

    /// <summary>
    /// Zero and four round budgets near 5%, 20%, 50% and 100% of the margins' summed scales.
    /// </summary>
    public static double[] DefaultDeltas(JointModel model)
    {
        var scale = model.Scale;
        return [0, Round(0.05 * scale), Round(0.2 * scale), Round(0.5 * scale), Round(1.1 * scale)];
    }

    private static StressCell TakeOver(StressCell cell, StressCell donor) => cell with
    {
        Value = donor.Value,
        StandardError = donor.StandardError,
        Cost = donor.Cost,
        Contributions = donor.Contributions,
        InheritedDelta = donor.InheritedDelta ?? donor.Delta,
        InheritedAdversary = donor.InheritedAdversary ?? donor.Adversary,
        Warnings = donor.Warnings,
    };

    // To one significant digit, through text so that the result is the double that a user would get by typing it.
    private static double Round(double amount) =>
        double.Parse(amount.ToString("E0", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
