using System.Numerics;

namespace EvtCluster.Extremes.Dependence;

/// <summary>
/// Assets that crash together: one event takes exactly these, and no others, past the same high quantile of each.
/// </summary>
/// <param name="Assets">The members, in the model's order.</param>
/// <param name="Share">
/// The share of all assets' crashes that happen in such an event. Over every group, lone assets included, it sums to 1.
/// </param>
public sealed record CrashGroup(IReadOnlyList<string> Assets, double Share)
{
    /// <summary>Every group that the atoms hold, the largest share first.</summary>
    /// <remarks>An atom reaches its i largest columns and no more at a rate of its i-th share less the next.</remarks>
    public static IEnumerable<CrashGroup> Of(JointModel model)
    {
        Dictionary<BigInteger, double> shares = [];
        foreach (var atom in model.AtomLaw.ToRows())
        {
            int[] order = [.. Enumerable.Range(0, atom.Length).Where(k => atom[k] > 0).OrderByDescending(k => atom[k])];
            var members = BigInteger.Zero;
            for (var i = 0; i < order.Length; i++)
            {
                members |= BigInteger.One << order[i];
                var rate = atom[order[i]] - (i + 1 < order.Length ? atom[order[i + 1]] : 0);
                shares[members] = shares.GetValueOrDefault(members) + (rate * (i + 1) / atom.Length);
            }
        }

        return shares.Where(group => group.Value > 0).OrderByDescending(group => group.Value).ThenBy(group => group.Key)
            .Select(group => new CrashGroup([.. model.Names.Where((_, k) => !(group.Key >> k).IsEven)], group.Value));
    }
}
