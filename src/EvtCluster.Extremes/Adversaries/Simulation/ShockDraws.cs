using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>An endless seeded stream of tiles: each draw's shocks ln Z, and its importance weight.</summary>
internal sealed class ShockDraws
{
    private readonly SeededRandom random;

    // Sixteen xoshiro128++ generators, one a lane.
    private readonly Vector512<uint>[] state = new Vector512<uint>[4];

    public ShockDraws(ImportanceProposal proposal, int seed, DrawStream stream)
    {
        (Proposal, random) = (proposal, new SeededRandom(seed, (long)stream));
        Shocks = new Vector512<float>[proposal.Scales.Length * Tile.Vectors];
        foreach (ref var word in state.Scalars())
        {
            word = (uint)(random.NextBits() >> 32);
        }
    }

    public ImportanceProposal Proposal { get; set; }

    /// <summary>One tile of standard Gumbel variates for each shock in turn.</summary>
    public Vector512<float>[] Shocks { get; }

    /// <summary>The model's density over the proposal's. The mean is 1.</summary>
    public Vector512<float>[] Weights { get; } = new Vector512<float>[Tile.Vectors];

    [MethodImpl(VectorLoop.Compiled)]
    public void Next()
    {
        DrawTailProbabilities();
        var tails = Shocks.Scalars();
        for (var lane = (int)(ImportanceProposal.PlainFraction * Tile.Draws); lane < Tile.Draws; lane++)
        {
            var shock = Proposal.Pick(random);
            var scale = Proposal.Scales[shock];
            ref var tail = ref tails[(shock * Tile.Draws) + lane];
            tail = float.MinNative(scale * tail / (scale + (1 - tail)), tail);
        }

        for (var half = 0; half < Tile.Vectors; half++)
        {
            Weigh(half);
        }

        ToExponential();
        ToGumbel();
    }

    [MethodImpl(VectorLoop.Compiled)]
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
            var whole = Vector512.ConvertToSingle((bits >> 1).AsInt32());
            var uniform = (whole + Vector512.Create(0.5f)) * (1f / (1L << 31));
            tail = Vector512.MinNative(uniform, Vector512.Create(1 - (1f / (1 << 24))));
        }

        (state[0], state[1], state[2], state[3]) = (s0, s1, s2, s3);
    }

    [MethodImpl(VectorLoop.Compiled)]
    private void Weigh(int half)
    {
        var (scales, numerators, tails) = (Proposal.Scales, Proposal.Numerators, Shocks);
        var density = Vector512.Create(ImportanceProposal.PlainFraction);
        for (var shock = 0; shock < scales.Length; shock++)
        {
            var distance = tails[(shock * Tile.Vectors) + half] + Vector512.Create(scales[shock]);
            density += Vector512.Create(numerators[shock]) / (distance * distance);
        }

        Weights[half] = Vector512<float>.One / density;
    }

    // The two logarithms have a loop each: one long chain of steps would leave most of the processor waiting.
    [MethodImpl(VectorLoop.Compiled)]
    private void ToExponential()
    {
        foreach (ref var shock in Shocks.AsSpan())
        {
            // 1 - tail is rounded; what it lost is known exactly, and restores the digits of a small tail.
            var below = Vector512<float>.One - shock;
            var lost = shock - (Vector512<float>.One - below);
            shock = lost - VectorMath.Log(below);
        }
    }

    [MethodImpl(VectorLoop.Compiled)]
    private void ToGumbel()
    {
        foreach (ref var shock in Shocks.AsSpan())
        {
            shock = -VectorMath.Log(shock);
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
    Forecast,
}
