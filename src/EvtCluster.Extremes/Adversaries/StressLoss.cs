namespace EvtCluster.Extremes.Adversaries;

/// <summary>The stress loss of a block: the sum of every position's worst loss in it.</summary>
public static class StressLoss
{
    /// <summary>
    /// The ES of the observed stress losses. With less than one block in the tail it is the largest of them.
    /// </summary>
    /// <exception cref="InputException">There are no losses.</exception>
    public static double Empirical(IReadOnlyList<double> stressLosses, Level level)
    {
        if (stressLosses.Count == 0)
        {
            throw new InputException("There are no blocks to take an empirical ES of. Give at least one.");
        }

        var blocksInTail = level.Tail * stressLosses.Count;
        return stressLosses.OrderDescending().Select((loss, rank) => loss * Math.Clamp(blocksInTail - rank, 0, 1))
            .Sum() / blocksInTail;
    }
}
