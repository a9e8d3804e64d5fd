using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>
/// An endless seeded stream of tiles: for each draw, every atom's shock ln Z and the draw's importance weight.
/// </summary>
internal sealed class ShockDraws
{
    private readonly SeededRandom random;

    // Sixteen xoshiro128++ generators, one a lane.
    private readonly Vector512<uint>[] state = new Vector512<uint>[4];

    public ShockDraws(int atomCount, ImportanceProposal proposal, int seed, DrawStream stream)
    {
        (Proposal, random) = (proposal, new SeededRandom(seed, (long)stream));
        Shocks = new Vector512<float>[atomCount * Lanes.VectorsPerTile];
        foreach (ref var word in state.Scalars())
        {
            word = (uint)(random.NextBits() >> 32);
        }
    }

    public ImportanceProposal Proposal { get; set; }

    /// <summary>One tile of standard Gumbel variates for each atom in turn.</summary>
    public Vector512<float>[] Shocks { get; }

    /// <summary>The model's density over the proposal's. The mean is 1.</summary>
    public Vector512<float>[] Weights { get; } = new Vector512<float>[Lanes.VectorsPerTile];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Next()
    {
        DrawTailProbabilities();
        var tails = Shocks.Scalars();
        for (var lane = (int)(ImportanceProposal.PlainFraction * Lanes.PerTile); lane < Lanes.PerTile; lane++)
        {
            var atom = Proposal.Pick(random);
            ref var tail = ref tails[(atom * Lanes.PerTile) + lane];
            tail = Math.Min(Proposal.Scales[atom] * tail / (Proposal.Scales[atom] + (1 - tail)), tail);
        }

        for (var half = 0; half < Lanes.VectorsPerTile; half++)
        {
            Weigh(half);
        }

        ToGumbel();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawTailProbabilities()
    {
        var (s0, s1, s2, s3) = (state[0], state[1], state[2], state[3]);
        foreach (ref var tail in Shocks.AsSpan())
        {
            var sum = s0 + s3;
            var bits = ((sum << 7) | (sum >> 25)) + s0;
            var shifted = s1 << 9;
            s2 ^= s0;
            s3 ^= s1;
            s1 ^= s2;
            s0 ^= s3;
            s2 ^= shifted;
            s3 = (s3 << 11) | (s3 >> 21);
            var uniform =
                (Vector512.ConvertToSingle((bits >> 1).AsInt32()) + Vector512.Create(0.5f)) * (1f / (1L << 31));
            tail = Vector512.MinNative(uniform, Vector512.Create(1 - (1f / (1 << 24))));
        }

        (state[0], state[1], state[2], state[3]) = (s0, s1, s2, s3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int half)
    {
        var (scales, numerators, tails) = (Proposal.Scales, Proposal.Numerators, Shocks);
        var density = Vector512.Create(ImportanceProposal.PlainFraction);
        for (var atom = 0; atom < scales.Length; atom++)
        {
            var distance = tails[(atom * Lanes.VectorsPerTile) + half] + Vector512.Create(scales[atom]);
            density += Vector512.Create(numerators[atom]) / (distance * distance);
        }

        Weights[half] = Vector512<float>.One / density;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToGumbel()
    {
        foreach (ref var shock in Shocks.AsSpan())
        {
            shock = Lanes.Gumbel(shock);
        }
    }
}

/// <summary>The separate streams of one seed, so that no model is judged on the draws that trained it.</summary>
internal enum DrawStream
{
    Training = 7001,
    Pilot,
    Evaluation,
    CostCheck,
}
