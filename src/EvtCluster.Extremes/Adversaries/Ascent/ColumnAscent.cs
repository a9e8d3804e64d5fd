using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries.Ascent;

/// <summary>
/// How one column's part of the budget is spent. Each atom has a score, its summed log gradient. Atoms above a
/// threshold gain mass and, with fixed margins, atoms below another lose as much; the rest keep their nominal value and
/// cost nothing. This is dual averaging under an ℓ1 budget, and the thresholds are its multipliers, set so that the
/// column spends what it is given.
/// </summary>
internal sealed class ColumnAscent
{
    private const float Memory = 0.5f;

    // Keeps a column's sum within double precision.
    private const double LargestLogSum = 200;

    private readonly Gev margin;
    private readonly bool fixedMargin;
    private readonly double price;
    private readonly double[] nominal, atoms, bases, odds, tailShares;
    private readonly Vector512<float>[] scores, tailWins, allWins;
    private float bestScore;

    /// <param name="atoms">Receives the column's atoms.</param>
    /// <param name="height">The number of places that stand for an atom.</param>
    /// <param name="seedMass">Added to an atom's base for growth, so that a zero can grow too.</param>
    public ColumnAscent(Gev margin, double[] nominal, double[] atoms, int height, bool fixedMargin, double seedMass)
    {
        (this.margin, this.nominal, this.atoms, this.fixedMargin) = (margin, nominal, atoms, fixedMargin);
        price = TransportCost.Price(margin);
        bases = [.. nominal.Select((mass, place) => place < height ? mass + seedMass : 0)];
        (odds, tailShares) = (new double[nominal.Length], new double[nominal.Length]);
        scores = VectorLanes.Allocate(nominal.Length);
        (tailWins, allWins) = (VectorLanes.Allocate(nominal.Length), VectorLanes.Allocate(nominal.Length));
        scores.Scalars()[height..].Fill(float.MinValue / 2);
    }

    /// <summary>The ES that one more unit of budget would add here, times the tail probability: at most 1.</summary>
    public double Yield { get; private set; }

    /// <summary>
    /// Adds a batch to the scores. The gradient of ES per unit of cost is, up to 1/p, the share of an atom's wins that
    /// fall in the tail.
    /// </summary>
    [MethodImpl(VectorLoop.Compiled)]
    public void Learn(Vector512<float>[] wins, float probabilityPerWeight, int tailDraws, float stepSize)
    {
        var masses = atoms.Vectors();
        var (allTailWins, sum) = (Vector512<float>.Zero, Vector512<double>.Zero);
        for (var i = 0; i < wins.Length; i++)
        {
            allTailWins += wins[i];
            sum += masses[2 * i] + masses[(2 * i) + 1];
        }

        // An atom too small to have won yet can only win by a huge shock, which is in the tail: each starts with one.
        var prior = Vector512.Create((float)(allTailWins.Total() * probabilityPerWeight / tailDraws) + 1e-25f);
        var winsPerMass = price / margin.Scale / Vector512.Sum(sum);
        var shares = tailShares.Vectors();
        var best = Vector512.Create(float.MinValue);
        for (var i = 0; i < wins.Length; i++)
        {
            tailWins[i] = Faded(tailWins[i]) + (wins[i] * probabilityPerWeight);
            allWins[i] = Faded(allWins[i])
                + Vector512.Narrow(masses[2 * i] * winsPerMass, masses[(2 * i) + 1] * winsPerMass);
            var share = Vector512.MinNative((tailWins[i] + prior) / (allWins[i] + prior), Vector512<float>.One);
            (shares[2 * i], shares[(2 * i) + 1]) = (Vector512.WidenLower(share), Vector512.WidenUpper(share));
            scores[i] += VectorMath.Log(share) * stepSize;
            best = Vector512.MaxNative(best, scores[i]);
        }

        bestScore = best[0];
        for (var lane = 1; lane < VectorLanes.Width; lane++)
        {
            bestScore = float.MaxNative(bestScore, best[lane]);
        }
    }

    /// <summary>Sets the atoms to those that cost this much.</summary>
    public void Spend(double budget)
    {
        SetOdds();

        // Moving mass is paid for twice: where it leaves and where it arrives.
        var growth = budget / (fixedMargin ? 2 * price : price);
        var mostLog = fixedMargin ? Math.Log(2) : LargestLogSum / Math.Max(1, -margin.Shape);
        var isFull = growth >= Precise.ScaledExpm1(margin.Shape, mostLog);
        var mass = Precise.Expm1(isFull ? mostLog : Precise.ScaledLog1p(margin.Shape, growth));

        var (rise, gained) = Threshold(bases, mass);
        var (fall, lost) = fixedMargin ? Threshold(nominal, -mass) : (double.PositiveInfinity, 0);
        SetAtoms(rise, fall);
        var yield = fixedMargin ? (gained - lost) / (2 * Math.Pow(1 + mass, margin.Shape - 1)) : gained;
        Yield = isFull ? 0 : yield;
    }

    // The floor keeps a count that is never added to from becoming a slow subnormal number.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Faded(Vector512<float> count) =>
        Vector512.MaxNative(count * Memory, Vector512.Create(1e-35f));

    [MethodImpl(VectorLoop.Compiled)]
    private void SetOdds()
    {
        var wide = odds.Vectors();
        for (var i = 0; i < scores.Length; i++)
        {
            var some = VectorMath.Exp(scores[i] - Vector512.Create(bestScore));
            (wide[2 * i], wide[(2 * i) + 1]) = (Vector512.WidenLower(some), Vector512.WidenUpper(some));
        }
    }

    [MethodImpl(VectorLoop.Compiled)]
    private void SetAtoms(double rise, double fall)
    {
        Span<Vector512<double>> result = atoms.Vectors(), start = nominal.Vectors();
        Span<Vector512<double>> chances = odds.Vectors(), seeds = bases.Vectors();
        var one = Vector512<double>.One;
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = (start[i] * Vector512.MinNative(chances[i] * fall, one))
                + (seeds[i] * Vector512.MaxNative((chances[i] * rise) - one, Vector512<double>.Zero));
        }
    }

    /// <summary>
    /// The factor at which base × (odds × factor - 1), summed over the atoms where it has the sign of the change,
    /// equals the change; and those atoms' mean tail share. Each round drops atoms of the wrong sign, as in Michelot's
    /// projection on a simplex.
    /// </summary>
    private (double Factor, double TailShare) Threshold(double[] masses, double change)
    {
        var (sign, previousMass) = (double.CopySign(1, change), double.PositiveInfinity);
        var (factor, tailShare) = (sign > 0 ? double.PositiveInfinity : 0, 0.0);
        while (true)
        {
            var (mass, slope, shares) = Moving(masses, factor, sign);
            if (mass >= previousMass || slope == 0)
            {
                return (factor, tailShare);
            }

            (previousMass, tailShare) = (mass, shares / slope);
            factor = Math.Clamp((mass + change) / slope, 0, double.MaxValue);
        }
    }

    // Over the atoms that the factor moves in the direction of the sign: Σ mass, Σ mass × odds, and that by tail share.
    [MethodImpl(VectorLoop.Compiled)]
    private (double Mass, double Slope, double Shares) Moving(double[] masses, double factor, double sign)
    {
        Span<Vector512<double>> sizes = masses.Vectors(), chances = odds.Vectors(), inTail = tailShares.Vectors();
        Vector512<double> mass = default, slope = default, shares = default;
        for (var i = 0; i < sizes.Length; i++)
        {
            var size = sizes[i] & Vector512.GreaterThanOrEqual(chances[i] * (sign * factor), Vector512.Create(sign));
            mass += size;
            slope += size * chances[i];
            shares += size * chances[i] * inTail[i];
        }

        return (Vector512.Sum(mass), Vector512.Sum(slope), Vector512.Sum(shares));
    }
}
