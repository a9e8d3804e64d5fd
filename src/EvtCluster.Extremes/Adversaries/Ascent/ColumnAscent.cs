using System.Runtime.CompilerServices;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries.Ascent;

/// <summary>
/// How one column's part of the budget is spent. Each atom has a score, its summed log gradient. Atoms above a
/// threshold gain mass and, with fixed margins, atoms below another lose as much; the rest keep their nominal value and
/// cost nothing. This is dual averaging under an ℓ1 budget, and the thresholds are its multipliers, set so that the
/// column spends what it is given.
/// </summary>
/// <param name="seedMass">Added to an atom's base for growth, so that a zero can grow too.</param>
internal sealed class ColumnAscent(Gev margin, double[] nominal, bool fixedMargin, double seedMass)
{
    private const double Memory = 0.5;

    // Bounds that keep exponentials within double precision.
    private const double LeastScore = -600, LargestLogSum = 200;

    private readonly double price = TransportCost.Price(margin);
    private readonly double[] scores = new double[nominal.Length], odds = new double[nominal.Length];
    private readonly double[] tailWins = new double[nominal.Length], allWins = new double[nominal.Length];
    private readonly double[] tailShares = new double[nominal.Length];
    private readonly double[] bases = [.. nominal.Select(mass => mass + seedMass)];

    public double[] Atoms { get; } = [.. nominal];

    /// <summary>The ES that one more unit of budget would add here, times the tail probability: at most 1.</summary>
    public double Yield { get; private set; }

    /// <summary>
    /// Adds a batch to the scores. The gradient of ES per unit of cost is, up to 1/p, the share of an atom's wins that
    /// fall in the tail.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(double[] wins, double probabilityPerWeight, int tailDraws, double stepSize)
    {
        // An atom too small to have won yet can only win by a huge shock, which is in the tail: so each starts with one
        // such win.
        var prior = (wins.Sum() * probabilityPerWeight / tailDraws) + 1e-100;
        var winsPerMass = price / margin.Scale / Atoms.Sum();
        for (var j = 0; j < scores.Length; j++)
        {
            tailWins[j] = (Memory * tailWins[j]) + (wins[j] * probabilityPerWeight);
            allWins[j] = (Memory * allWins[j]) + (Atoms[j] * winsPerMass);
            tailShares[j] = Math.Min((tailWins[j] + prior) / (allWins[j] + prior), 1);
            scores[j] += stepSize * Math.Log(tailShares[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spend(double budget)
    {
        var best = scores.Max();
        for (var j = 0; j < scores.Length; j++)
        {
            odds[j] = Math.Exp(Math.Max(scores[j] - best, LeastScore));
        }

        // Moving mass is paid for twice: where it leaves and where it arrives.
        var growth = budget / (fixedMargin ? 2 * price : price);
        var mostLog = fixedMargin ? Math.Log(2) : LargestLogSum / Math.Max(1, -margin.Shape);
        var isFull = growth >= Precise.ScaledExpm1(margin.Shape, mostLog);
        var mass = Precise.Expm1(isFull ? mostLog : Precise.ScaledLog1p(margin.Shape, growth));

        var (rise, gained) = Threshold(bases, mass);
        var (fall, lost) = fixedMargin ? Threshold(nominal, -mass) : (double.PositiveInfinity, 0);
        for (var j = 0; j < scores.Length; j++)
        {
            Atoms[j] = (nominal[j] * Math.Min(odds[j] * fall, 1)) + (bases[j] * Math.Max((odds[j] * rise) - 1, 0));
        }

        Yield = isFull ? 0 : fixedMargin ? (gained - lost) / (2 * Math.Pow(1 + mass, margin.Shape - 1)) : gained;
    }

    /// <summary>
    /// The factor at which base × (odds × factor - 1), summed over the atoms where it has the sign of the change,
    /// equals the change; and those atoms' mean tail share. Each round drops atoms of the wrong sign, as in Michelot's
    /// projection on a simplex.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Factor, double TailShare) Threshold(double[] masses, double change)
    {
        var (rises, previousCount) = (!double.IsNegative(change), int.MaxValue);
        var (factor, tailShare) = (rises ? double.PositiveInfinity : 0, 0.0);
        while (true)
        {
            var (count, mass, slope, shares) = (0, 0.0, 0.0, 0.0);
            for (var j = 0; j < masses.Length; j++)
            {
                if (rises ? odds[j] * factor >= 1 : odds[j] * factor <= 1)
                {
                    var weight = masses[j] * odds[j];
                    (count, mass, slope, shares) =
                        (count + 1, mass + masses[j], slope + weight, shares + (weight * tailShares[j]));
                }
            }

            if (count >= previousCount || slope == 0)
            {
                return (factor, tailShare);
            }

            (previousCount, factor, tailShare) =
                (count, Math.Clamp((mass + change) / slope, 0, double.MaxValue), shares / slope);
        }
    }
}
