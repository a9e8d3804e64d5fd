using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.RootFinding;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>Simulated losses with their importance weights.</summary>
internal sealed class WeightedSample(int count)
{
    public Vector512<float>[] Losses { get; } = new Vector512<float>[count / Lanes.PerVector];

    public Vector512<float>[] Weights { get; } = new Vector512<float>[count / Lanes.PerVector];

    public int Tiles => count / Lanes.PerTile;

    public void Store(int index, LossTile tile, ShockDraws draws)
    {
        tile.Sums.CopyTo(Losses, index * Lanes.VectorsPerTile);
        draws.Weights.CopyTo(Weights, index * Lanes.VectorsPerTile);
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

        // The asinh scale spans the range of single precision. The function has steps, so only the bracket's width can
        // end the search.
        const double Reach = 80, Width = 1e-7;
        double Side(double x) => ProbabilityAbove((float)Math.Sinh(x)) > tail ? Width / 2 : -Width / 2;
        var root = Bisection.FindRoot(Side, -Reach, Reach, Width);
        return (float)Math.Sinh(root);
    }

    /// <summary>The plain weighted estimate of ES, given the VaR.</summary>
    public double Shortfall(Level level, float valueAtRisk)
    {
        var total = Vector512<float>.Zero;
        for (var i = 0; i < Losses.Length; i++)
        {
            total += Weights[i] * Vector512.MaxNative(Losses[i] - Vector512.Create(valueAtRisk), Vector512<float>.Zero);
        }

        return valueAtRisk + (Lanes.Total(total) / (count * level.Tail));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ProbabilityAbove(float loss)
    {
        var (losses, weights, bound) = (Losses, Weights, Vector512.Create(loss));
        var total = Vector512<float>.Zero;
        for (var i = 0; i < losses.Length; i++)
        {
            total += weights[i] & Vector512.GreaterThan(losses[i], bound);
        }

        return Lanes.Total(total) / count;
    }
}
