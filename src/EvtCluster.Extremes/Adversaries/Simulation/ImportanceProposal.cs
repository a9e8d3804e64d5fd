using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>
/// The importance sampler's proposal. In three draws of four it picks one atom, the larger ones more often, and pushes
/// that atom's shock into the tail: its tail probability u gets the density τ(1 + τ)/(τ + u)² in place of the uniform
/// one. No weight exceeds 4.
/// </summary>
internal sealed class ImportanceProposal
{
    public const float PlainFraction = 0.25f;

    private readonly double[] shares;
    private readonly int[] tickets;

    public ImportanceProposal(IReadOnlyList<Gev> margins, AtomTable atoms, Level level)
    {
        shares = atoms.ShockShares(margins);
        int[] counts = [.. shares.Select(share => 1 + (int)(4 * shares.Length * share))];
        tickets = [.. counts.SelectMany((count, shock) => Enumerable.Repeat(shock, count))];
        Scales = [.. shares.Select(share => (float)(3 * level.Tail * (share + (0.1 / shares.Length))))];
        float Numerator(int count, float scale) => (1 - PlainFraction) * count / tickets.Length * scale * (1 + scale);
        Numerators = [.. counts.Zip(Scales, Numerator)];
    }

    /// <summary>Each shock's τ: about the tail probability at which it alone takes the sum past the VaR.</summary>
    public float[] Scales { get; }

    /// <summary>Each shock's chance of being picked, times τ(1 + τ).</summary>
    public float[] Numerators { get; }

    public int Pick(SeededRandom random) => tickets[random.NextIndex(tickets.Length)];

    /// <summary>
    /// This proposal, so that two models are compared on the same draws; or the other model's own, if an atom matters
    /// so much more to it that this one would seldom reach its tail.
    /// </summary>
    public ImportanceProposal ServingToo(ImportanceProposal other) =>
        shares.Zip(other.shares).All(share => share.Second < (3 * share.First) + 0.01) ? this : other;
}
