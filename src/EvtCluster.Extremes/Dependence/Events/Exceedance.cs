using System.Numerics;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Dependence.Events;

/// <summary>
/// The chance that some block maxima all exceed their thresholds, alone or joined with what happens in a rare set.
/// </summary>
internal sealed class Exceedance(JointModel model, int seed, CancellationToken cancellation)
{
    private const int MostAlternating = 12;

    private readonly SeededRandom random = new(seed);

    /// <summary>Whether any answer so far came from the model's atoms.</summary>
    public bool UsedAtoms { get; private set; }

    public Chance All(AssetBounds required) =>
        Alternating(required, AssetBounds.None(model)) ?? Cover(required.AtomRates());

    /// <summary>All of the required thresholds are exceeded, and none of the limits.</summary>
    public Chance AllAndBelow(AssetBounds required, AssetBounds limits)
    {
        if (Alternating(required, limits) is { } exact)
        {
            return exact;
        }

        // An exponential arrival that is known to be late starts afresh, so the limits only shorten each atom's window.
        var barred = new AnySet(limits).AtomRates(0);
        var rest = Cover(
            [.. required.AtomRates()
                .Select(rates => rates.Zip(barred, (rate, bar) => Math.Max(0, rate - bar)).ToArray())]);
        var below = Math.Exp(-barred.Sum());
        return new Chance(below * rest.Value, below * rest.StandardError);
    }

    /// <summary>All of the required thresholds are exceeded, and at least one of the others.</summary>
    public Chance AllAndAny(AssetBounds required, AssetBounds others) =>
        (
            Alternating(required, AssetBounds.None(model))?.Value,
            Alternating(required, others)?.Value) is ({ } all, { } below)
            && below < 0.999 * all
            ? new Chance(all - below)
            : AllAndEventIn(required, new AnySet(others));

    public Chance AllAndEventIn(AssetBounds required, RareSet set) =>
        Cover([.. required.AtomRates(), set.AtomRates(0)]);

    private Chance Cover(double[][] rates)
    {
        UsedAtoms = true;
        return JointExceedance.Of(rates, random, cancellation);
    }

    // Inclusion-exclusion over ℓ, for a law without atoms of its own. Null where it has too many terms or they cancel.
    private Chance? Alternating(AssetBounds required, AssetBounds limits)
    {
        if (model.Dependence is AtomLaw || required.Columns.Length > MostAlternating)
        {
            return null;
        }

        var (rates, barred) = (required.Rates(), limits.Rates());
        if (required.Columns.Any(k => rates[k] <= barred[k]))
        {
            return new Chance(0);
        }

        double sum = 0, size = 0;
        for (var subset = 0u; subset < 1u << required.Columns.Length; subset++)
        {
            double[] point = [.. barred];
            foreach (var k in required.Columns.Where((_, place) => ((subset >> place) & 1) == 1))
            {
                point[k] = rates[k];
            }

            var term = Precise.Expm1(-model.Dependence.Exponent(point));
            sum += BitOperations.PopCount(subset) % 2 == 0 ? term : -term;
            size -= term;
        }

        return sum > 1e-11 * size ? new Chance(Math.Min(1, sum)) : null;
    }
}
