using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Numerics;
using MathNet.Numerics.RootFinding;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>Simulated losses with their importance weights.</summary>
internal sealed class WeightedSample(Vector512<float>[] losses, Vector512<float>[] weights)
{
    public WeightedSample(int count)
        : this(VectorLanes.Allocate(count), VectorLanes.Allocate(count))
    {
    }

    public Vector512<float>[] Losses => losses;

    public Vector512<float>[] Weights => weights;

    public int Tiles => losses.Length / Tile.Vectors;

    private int Count => losses.Length * VectorLanes.Width;

    public void Store(int index, LossTile tile, ShockDraws draws)
    {
        tile.Sums.AsSpan().CopyTo(losses.AsSpan(index * Tile.Vectors));
        draws.Weights.AsSpan().CopyTo(weights.AsSpan(index * Tile.Vectors));
    }

    public void Fill(LossTile tile, ShockDraws draws, CancellationToken cancellation)
    {
        for (var index = 0; index < Tiles; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            draws.Next();
            tile.Run(draws);
            Store(index, tile, draws);
        }
    }

    /// <summary>The loss above which the weights come to the level's tail. Halving finds it without a sort.</summary>
    public float ValueAtRisk(Level level)
    {
        // The weights of a small sample may come to less than the tail of a low level.
        var tail = Math.Min(level.Tail, 0.999 * ProbabilityAbove(float.NegativeInfinity));
        return LeastLossWhere(loss => ProbabilityAbove(loss) <= tail);
    }

    /// <summary>The largest VaR within a transport budget: all between the VaR and it is moved up to it.</summary>
    public float MovedValueAtRisk(Level level, float valueAtRisk, double budget)
    {
        var excess = MeanExcess(valueAtRisk);
        double Cost(float loss) => (level.Tail * ((double)loss - valueAtRisk)) - (excess - MeanExcess(loss));
        return LeastLossWhere(loss => loss >= valueAtRisk && Cost(loss) >= budget);
    }

    /// <summary>The plain weighted estimate of E(loss - threshold)⁺.</summary>
    [MethodImpl(VectorLoop.Compiled)]
    public double MeanExcess(float threshold)
    {
        var total = Vector512<float>.Zero;
        for (var i = 0; i < losses.Length; i++)
        {
            total += weights[i] * Vector512.MaxNative(losses[i] - Vector512.Create(threshold), Vector512<float>.Zero);
        }

        return total.Total() / Count;
    }

    // The asinh scale spans the range of single precision. The test has steps, so only the width can end the search.
    private static float LeastLossWhere(Predicate<float> holds)
    {
        const double Reach = 80, Width = 1e-7;
        double Side(double x) => x >= Reach || holds((float)Math.Sinh(x)) ? -Width / 2 : Width / 2;
        return (float)Math.Sinh(Bisection.FindRoot(Side, -Reach, Reach, Width));
    }

    [MethodImpl(VectorLoop.Compiled)]
    private double ProbabilityAbove(float loss)
    {
        var (bound, total) = (Vector512.Create(loss), Vector512<float>.Zero);
        for (var i = 0; i < losses.Length; i++)
        {
            total += weights[i] & Vector512.GreaterThan(losses[i], bound);
        }

        return total.Total() / Count;
    }
}
