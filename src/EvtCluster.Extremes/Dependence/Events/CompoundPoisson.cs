using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Dependence.Events;

/// <summary>The tail of a Poisson sum of jumps that lie on a grid of unit step, by Panjer's recursion.</summary>
/// <param name="rates">The mean number of jumps of each size from 0 to the grid's end.</param>
/// <param name="largeRate">
/// The mean number of jumps beyond its end. One of them alone takes the sum off the grid.
/// </param>
/// <param name="largeMean">The mean of their sum.</param>
internal sealed class CompoundPoisson(double[] rates, double largeRate, double largeMean)
{
    /// <summary>
    /// VaR and ES in steps, or null if the VaR is off the grid. Only positive terms are summed, so far tails keep their
    /// digits.
    /// </summary>
    public (double ValueAtRisk, double Shortfall)? Tail(double tail, CancellationToken cancellation)
    {
        double[] weights = [.. rates.Select((rate, size) => rate * size).Skip(1).Reverse()];
        var smallMean = weights.Sum();
        var law = SmallSums(weights, smallMean, 1e-10 * tail, cancellation);
        var anyLarge = -Precise.Expm1(-largeRate);
        var (place, above, excess) = (law.Count - 1, 0.0, 0.0);
        while (place > 0 && anyLarge + ((1 - anyLarge) * (above + law[place])) <= tail)
        {
            above += law[place--];
            excess += above;
        }

        var stopLoss = ((1 - anyLarge) * excess) + (anyLarge * (smallMean - place)) + largeMean;
        return place < rates.Length ? (place, place + (stopLoss / tail)) : null;
    }

    // The law of the sum of the jumps on the grid, followed beyond the grid until a whole grid's length of it is
    // negligible.
    private List<double> SmallSums(
        double[] reversedWeights, double mean, double negligible, CancellationToken cancellation)
    {
        List<double> law = [Math.Exp(-rates.Skip(1).Sum())];
        for (var lastLarge = 0; law.Count <= Math.Max(mean, lastLarge) + rates.Length;)
        {
            cancellation.ThrowIfCancellationRequested();
            var terms = Math.Min(law.Count, reversedWeights.Length);
            var recent = CollectionsMarshal.AsSpan(law)[^terms..];
            law.Add(TensorPrimitives.Dot<double>(recent, reversedWeights.AsSpan()[^terms..]) / law.Count);
            lastLarge = law[^1] * rates.Length > negligible ? law.Count : lastLarge;
        }

        return law;
    }
}
