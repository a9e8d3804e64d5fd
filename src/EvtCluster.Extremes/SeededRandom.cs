using System.Numerics;

namespace EvtCluster.Extremes;

/// <summary>
/// Random numbers that are the same on every system and .NET version, which <see cref="Random"/> does not promise:
/// xoshiro256++, seeded through SplitMix64. One instance serves one thread.
/// </summary>
public sealed class SeededRandom
{
    /// <summary>The seed of every command that is given none.</summary>
    public const int DefaultSeed = 1;

    private ulong s0, s1, s2, s3;

    /// <summary>Starts one of a seed's independent streams. Separate uses of one seed take separate streams.</summary>
    public SeededRandom(int seed, long stream = 0)
    {
        var state = (ulong)seed;
        state = SplitMix(ref state) ^ (ulong)stream;
        state = SplitMix(ref state);
        (s0, s1, s2, s3) = (SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
    }

    /// <summary>Uniform on (0, 1), never either end.</summary>
    public double NextUniform() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Exponential with mean 1.</summary>
    public double NextExponential() => -Math.Log(NextUniform());

    /// <summary>Normal with mean 0 and variance 1.</summary>
    public double NextNormal() => Math.Sqrt(2 * NextExponential()) * double.CosPi(2 * NextUniform());

    /// <summary>A whole number from 0 to <paramref name="count"/> - 1.</summary>
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    internal ulong NextBits()
    {
        var bits = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return bits;
    }

    private static ulong SplitMix(ref ulong state)
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
