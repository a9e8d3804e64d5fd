using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>
/// Estimates ES = z + E(S - z)⁺/p by importance sampling, with each position's <see cref="FarTail"/> in closed form.
/// The positions' excesses between their own VaR and that tail, and the weights, have known means and are controls.
/// </summary>
internal sealed class ShortfallEstimator
{
    private readonly LossTile tile;
    private readonly Level level;
    private readonly WeightedSample sample;
    private readonly float[] floors;
    private readonly FarTail[] farTails;
    private readonly Vector512<float>[] capped, beyondCaps, controls, tailLosses;
    private Vector512<float> tailWeight;

    private ShortfallEstimator(LossTile tile, Level level, int count)
    {
        (this.tile, this.level, sample) = (tile, level, new WeightedSample(count));
        floors = [.. tile.Margins.Select(law => (float)Precise.ScaledExpm1(law.Shape, -Math.Log(Gev.Rate(level))))];
        farTails = [.. tile.Margins.Select(law => FarTail.Of(law.Shape, level))];
        (capped, beyondCaps) = (VectorLanes.Allocate(count), VectorLanes.Allocate(count));
        (controls, tailLosses) = (VectorLanes.Allocate(count), new Vector512<float>[floors.Length]);
    }

    /// <summary>Fewer for a large model, whose draws cost more.</summary>
    public static int DrawCount(AtomTable atoms) => ((long)atoms.Shocks * (atoms.Dimension + 32)) switch
    {
        < 10_000 => 1 << 18,
        < 100_000 => 1 << 17,
        < 250_000 => 1 << 16,
        _ => 1 << 15,
    };

    /// <param name="atoms">Their column sums move the margins.</param>
    public static ShortfallEstimate Estimate(
        IReadOnlyList<Gev> margins,
        AtomTable atoms,
        Level level,
        ImportanceProposal proposal,
        int seed,
        CancellationToken cancellation)
    {
        var tile = new LossTile(margins, atoms);
        if (atoms.AreProportional())
        {
            double[] parts = [.. tile.Margins.Select(margin => margin.ExpectedShortfall(level))];
            return new ShortfallEstimate(parts.Sum(), 0, parts, double.PositiveInfinity);
        }

        // Contributions need the VaR before the draws go by, since the positions' losses are too many to keep.
        var count = DrawCount(atoms);
        var pilot = new WeightedSample(count / 8);
        pilot.Fill(tile, new ShockDraws(proposal, seed, DrawStream.Pilot), cancellation);
        var pilotValueAtRisk = pilot.ValueAtRisk(level);

        var estimator = new ShortfallEstimator(tile, level, count);
        var draws = new ShockDraws(proposal, seed, DrawStream.Evaluation);
        for (var index = 0; index < estimator.sample.Tiles; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            draws.Next();
            tile.Run(draws);
            estimator.Record(index, draws, pilotValueAtRisk);
        }

        return estimator.Finish();
    }

    [MethodImpl(VectorLoop.Compiled)]
    private void Record(int index, ShockDraws draws, float valueAtRisk)
    {
        sample.Store(index, tile, draws);
        var shares = tile.Shares;
        for (var half = 0; half < Tile.Vectors; half++)
        {
            var weight = draws.Weights[half];
            var inTail = Vector512.GreaterThan(tile.Sums[half], Vector512.Create(valueAtRisk));
            Vector512<float> sum = default, beyondSum = default, control = default;
            for (var k = 0; k < floors.Length; k++)
            {
                var loss = tile.Standard[(k * Tile.Vectors) + half];
                var within = Vector512.MinNative(loss, Vector512.Create(farTails[k].Cap));
                sum += within * shares[k];
                beyondSum += (loss - within) * shares[k];
                control += Vector512.MaxNative(within - Vector512.Create(floors[k]), Vector512<float>.Zero) * shares[k];
                tailLosses[k] += weight * Vector512.ConditionalSelect(inTail, within, within - loss);
            }

            var slot = (index * Tile.Vectors) + half;
            (capped[slot], beyondCaps[slot], controls[slot]) = (sum, beyondSum, control);
            tailWeight += weight & inTail;
        }
    }

    [MethodImpl(VectorLoop.Compiled)]
    private ShortfallEstimate Finish()
    {
        double meanBeyond = 0, meanControl = 0;
        for (var k = 0; k < farTails.Length; k++)
        {
            var beyondValueAtRisk = FarTail.MeanExcessAt(tile.Margins[k].Shape, Gev.Rate(level));
            meanBeyond += tile.Shares[k] * farTails[k].MeanExcess;
            meanControl += tile.Shares[k] * (beyondValueAtRisk - farTails[k].MeanExcess);
        }

        double valueAtRisk = sample.ValueAtRisk(level), tailSum = 0, tailSquares = 0;
        var mean = default(ControlledMean);
        ReadOnlySpan<float> weights = sample.Weights.Scalars(), sums = capped.Scalars();
        ReadOnlySpan<float> far = beyondCaps.Scalars(), near = controls.Scalars();
        for (var i = 0; i < weights.Length; i++)
        {
            // (S - z)⁺ less the losses beyond the caps, written so that no large numbers cancel.
            double weight = weights[i], excess = sums[i] - valueAtRisk;
            mean.Add(weight * double.MaxNative(excess, -far[i]), (weight * near[i]) - meanControl, weight - 1);
            var inTail = weight * (excess > -far[i] ? 1 : 0);
            (tailSum, tailSquares) = (tailSum + inTail, tailSquares + (inTail * inTail));
        }

        var (payoff, error) = mean.Result();
        var value = tile.InLossUnits(valueAtRisk + ((payoff + meanBeyond) / level.Tail));
        var tailDraws = tailSquares > 0 ? tailSum * tailSum / tailSquares : 0;
        return new ShortfallEstimate(value, tile.Unit * error / level.Tail, Contributions(), tailDraws)
            .MovedTo(value, tile.Margins);
    }

    private double[] Contributions()
    {
        var weight = tailWeight.Total();
        double InTail(int k) => weight > 0 ? tailLosses[k].Total() / weight : floors[k];
        return
        [
            .. tile.Margins.Select(
                (law, k) => law.Location + (law.Scale * (InTail(k) + (farTails[k].MeanExcess / level.Tail)))),
        ];
    }
}
