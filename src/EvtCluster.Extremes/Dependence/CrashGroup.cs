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
        // A group is known by the sum of its members' random 128-bit tags, however many members it has.
        var random = new SeededRandom(SeededRandom.DefaultSeed);
        UInt128[] tags = [.. model.Names.Select(_ => new UInt128(random.NextBits(), random.NextBits()))];
        Dictionary<UInt128, (ArraySegment<int> Members, double Share)> groups = [];
        foreach (var atom in model.AtomLaw.Supports)
        {
            int[] order = [.. Enumerable.Range(atom.Start, atom.Shares.Length).OrderByDescending(k => atom[k])];
            var key = UInt128.Zero;
            for (var size = 1; size <= order.Length; size++)
            {
                key += tags[order[size - 1]];
                var rate = atom[order[size - 1]] - (size < order.Length ? atom[order[size]] : 0);
                var share = groups.GetValueOrDefault(key).Share + (rate * size / model.Dimension);
                groups[key] = (new ArraySegment<int>(order, 0, size), share);
            }
        }

        return groups.Values.Where(group => group.Share > 0).OrderByDescending(group => group.Share)
            .Select(group => new CrashGroup([.. group.Members.Order().Select(k => model.Names[k])], group.Share));
    }

    /// <summary>The ten groups of two or more assets with the largest shares.</summary>
    internal static CrashGroup[] Largest(JointModel model) =>
        [.. Of(model).Where(group => group.Assets.Count > 1).Take(10)];

    /// <summary>The share of crashes in which an asset is alone.</summary>
    internal static double LoneShare(JointModel model) => model.AtomLaw.Supports
        .Select(atom => atom.Shares.OrderDescending().Take(2).ToArray())
        .Sum(largest => largest.ElementAtOrDefault(0) - largest.ElementAtOrDefault(1)) / model.Dimension;
}
