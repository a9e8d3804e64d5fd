using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Dependence.Events;

/// <summary>A probability, with a standard error where it was simulated.</summary>
internal readonly record struct Chance(double Value, double? StandardError = null);

/// <summary>
/// The chance that each of several conditions is met by some atom. Atom j has a standard exponential arrival time
/// 1/Z_j, and meets condition c if that is below rates[c][j].
/// </summary>
internal static class JointExceedance
{
    public const int MostExact = 16;
    public const int Draws = 200_000;

    public static Chance Of(IReadOnlyList<double[]> rates, SeededRandom random, CancellationToken cancellation) =>
        rates.Count <= MostExact ? new Chance(Exact(rates, cancellation)) : Simulate(rates, random, cancellation);

    /// <summary>
    /// Carries the law of the set of conditions met from atom to atom. Unlike inclusion-exclusion, it never subtracts.
    /// </summary>
    public static double Exact(IReadOnlyList<double[]> rates, CancellationToken cancellation)
    {
        var (before, after) = (new double[1 << rates.Count], new double[1 << rates.Count]);
        before[0] = 1;
        for (var j = 0; j < rates[0].Length; j++, (before, after) = (after, before))
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(after);
            var (met, earliest) = (before.Length - 1, 0.0);
            foreach (var c in Enumerable.Range(0, rates.Count).OrderBy(c => rates[c][j]))
            {
                Spread(before, after, met, Math.Exp(-earliest) * -Precise.Expm1(earliest - rates[c][j]));
                (met, earliest) = (met & ~(1 << c), rates[c][j]);
            }

            Spread(before, after, 0, Math.Exp(-earliest));
        }

        return Math.Min(1, before[^1]);
    }

    /// <summary>
    /// Draws only blocks that meet the rarest condition, whose own chance is known, so that far tails cost no more
    /// draws.
    /// </summary>
    public static Chance Simulate(IReadOnlyList<double[]> rates, SeededRandom random, CancellationToken cancellation)
    {
        var rarest = rates.MinBy(condition => condition.Sum())!;
        var chance = -Precise.Expm1(-rarest.Sum());
        if (chance == 0)
        {
            return new Chance(0);
        }

        var arrivals = new double[rarest.Length];
        var hits = 0;
        for (var draw = 0; draw < Draws; draw++)
        {
            cancellation.ThrowIfCancellationRequested();

            // The atoms' windows are laid end to end, and one exponential time that falls within them picks the first
            // atom to meet it.
            var time = -Precise.Log1p(-random.NextUniform() * chance);
            for (var j = 0; j < arrivals.Length; time -= rarest[j++])
            {
                arrivals[j] = time switch
                {
                    < 0 => random.NextExponential(),
                    _ when time < rarest[j] => time,
                    _ => rarest[j] + random.NextExponential(),
                };
            }

            hits += rates.All(condition => IsMet(condition, arrivals)) ? 1 : 0;
        }

        var share = (double)hits / Draws;
        return new Chance(chance * share, chance * Math.Sqrt(Math.Max(share * (1 - share), 1.0 / Draws) / Draws));
    }

    private static bool IsMet(double[] rates, double[] arrivals)
    {
        for (var j = 0; j < rates.Length; j++)
        {
            if (arrivals[j] < rates[j])
            {
                return true;
            }
        }

        return false;
    }

    private static void Spread(double[] before, double[] after, int met, double chance)
    {
        for (var set = 0; chance > 0 && set < before.Length; set++)
        {
            after[set | met] += before[set] * chance;
        }
    }
}
