using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>
/// Estimates ES = z + E(S - z)⁺/p by importance sampling. What each position loses beyond a far cap is known in closed
/// form and is not simulated, so the variance is finite for every shape below 1. The positions' excesses between their
/// own VaR and the cap, and the weights, have known means and serve as controls.
/// </summary>
internal sealed class ShortfallEstimator
{
    // The cap's tail probability, as a fraction of the level's.
    private const double CapTail = 1e-3;

    private readonly LossTile tile;
    private readonly Level level;
    private readonly WeightedSample sample;
    private readonly float[] floors, caps;
    private readonly Vector512<float>[] capped, beyondCaps, controls, tailLosses;
    private Vector512<float> tailWeight;

    private ShortfallEstimator(LossTile tile, Level level, int count)
    {
        (this.tile, this.level, sample) = (tile, level, new WeightedSample(count));
        floors =
            [.. tile.Margins.Select(margin => (float)Precise.ScaledExpm1(margin.Shape, -Math.Log(Gev.Rate(level))))];
        caps = [.. tile.Margins.Select(margin => (float)Precise.ScaledExpm1(margin.Shape, -Math.Log(CapRate)))];
        var vectors = sample.Losses.Length;
        (capped, beyondCaps, controls) =
            (new Vector512<float>[vectors], new Vector512<float>[vectors], new Vector512<float>[vectors]);
        tailLosses = new Vector512<float>[floors.Length];
    }

    private double CapRate => CapTail * level.Tail;

    /// <summary>Fewer for a large model, whose draws cost more.</summary>
    public static int DrawCount(int atomCount, int dimension) => ((long)atomCount * (dimension + 32)) switch
    {
        < 10_000 => 1 << 18,
        < 100_000 => 1 << 17,
        _ => 1 << 16,
    };

    /// <param name="atoms">Row-major. Their column sums move the margins.</param>
    public static ShortfallEstimate Estimate(
        IReadOnlyList<Gev> margins,
        ReadOnlySpan<double> atoms,
        Level level,
        ImportanceProposal proposal,
        int seed,
        CancellationToken cancellation)
    {
        var tile = LossTile.Of(margins, atoms);
        if (AtomColumns.AreProportional(atoms, margins.Count))
        {
            double[] parts = [.. tile.Margins.Select(margin => margin.ExpectedShortfall(level))];
            return new ShortfallEstimate(parts.Sum(), 0, parts, double.PositiveInfinity);
        }

        // Contributions need the VaR before the draws go by, since the positions' losses are too many to keep.
        var atomCount = atoms.Length / margins.Count;
        var count = DrawCount(atomCount, margins.Count);
        var pilot = new WeightedSample(count / 8);
        pilot.Fill(tile, new ShockDraws(atomCount, proposal, seed, DrawStream.Pilot), cancellation);
        var pilotValueAtRisk = pilot.ValueAtRisk(level);

        var estimator = new ShortfallEstimator(tile, level, count);
        var draws = new ShockDraws(atomCount, proposal, seed, DrawStream.Evaluation);
        for (var index = 0; index < estimator.sample.Tiles; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            draws.Next();
            tile.Run(draws);
            estimator.Record(index, draws, pilotValueAtRisk);
        }

        return estimator.Finish();
    }

    // E(X - x)⁺ for the standard GEV law, at the x where -ln P(X ≤ x) is the rate.
    private static double MeanExcess(double shape, double rate) =>
        -Precise.Expm1(-rate) * (Gev.StandardShortfall(shape, rate) - Precise.ScaledExpm1(shape, -Math.Log(rate)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(int index, ShockDraws draws, float valueAtRisk)
    {
        sample.Store(index, tile, draws);
        for (var half = 0; half < Lanes.VectorsPerTile; half++)
        {
            var weight = draws.Weights[half];
            var inTail = Vector512.GreaterThan(tile.Sums[half], Vector512.Create(valueAtRisk));
            Vector512<float> sum = default, beyondSum = default, control = default;
            for (var k = 0; k < caps.Length; k++)
            {
                var loss = tile.Standard[(k * Lanes.VectorsPerTile) + half];
                var within = Vector512.MinNative(loss, Vector512.Create(caps[k]));
                var share = tile.Shares[k];
                sum += within * share;
                beyondSum += (loss - within) * share;
                control += Vector512.MaxNative(within - Vector512.Create(floors[k]), Vector512<float>.Zero) * share;
                tailLosses[k] += weight * Vector512.ConditionalSelect(inTail, within, within - loss);
            }

            var slot = (index * Lanes.VectorsPerTile) + half;
            (capped[slot], beyondCaps[slot], controls[slot]) = (sum, beyondSum, control);
            tailWeight += weight & inTail;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ShortfallEstimate Finish()
    {
        double[] beyond = [.. tile.Margins.Select(margin => MeanExcess(margin.Shape, CapRate))];
        double meanBeyond = 0, meanControl = 0;
        for (var k = 0; k < beyond.Length; k++)
        {
            meanBeyond += tile.Shares[k] * beyond[k];
            meanControl += tile.Shares[k] * (MeanExcess(tile.Margins[k].Shape, Gev.Rate(level)) - beyond[k]);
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
            var inTail = excess > -far[i] ? weight : 0;
            (tailSum, tailSquares) = (tailSum + inTail, tailSquares + (inTail * inTail));
        }

        var (payoff, error) = mean.Result();
        var value = tile.InLossUnits(valueAtRisk + ((payoff + meanBeyond) / level.Tail));
        var pilotTail = Lanes.Total(tailWeight);
        double[] parts =
        [
            .. tile.Margins.Select((law, k) =>
                law.Location
                + (law.Scale * ((pilotTail > 0 ? Lanes.Total(tailLosses[k]) / pilotTail : floors[k])
                    + (beyond[k] / level.Tail)))),
        ];
        var tailDraws = tailSquares > 0 ? tailSum * tailSum / tailSquares : 0;
        return new ShortfallEstimate(value, tile.Unit * error / level.Tail, parts, tailDraws)
            .MovedTo(value, tile.Margins);
    }
}
