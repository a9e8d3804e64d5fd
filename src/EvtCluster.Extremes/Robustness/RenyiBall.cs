using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Laws;
using EvtCluster.Extremes.Numerics;
using static System.FormattableString;

namespace EvtCluster.Extremes.Robustness;

/// <summary>The laws whose Rényi divergence from the reference is at most δ (Blanchet, He and Murthy, 2020).</summary>
public sealed class RenyiBall : Ball
{
    internal const double DefaultOrder = 2, GreatestOrder = 1000;

    /// <summary>The ball of an order from 1 (Kullback-Leibler) to 1000. A lower order admits heavier tails.</summary>
    /// <exception cref="InputException">The order or the radius is out of range.</exception>
    public RenyiBall(double order, double delta)
        : base(delta) => Order = order is >= 1 and <= GreatestOrder
        ? order
        : throw new InputException(
            Invariant($"`order` is {order}. Give an order from 1 (Kullback-Leibler) to {GreatestOrder}, such as 2."));

    /// <summary>The divergence's order.</summary>
    public double Order { get; }

    /// <summary>
    /// The shape of the worst-case tail about a reference of shape ξ: ξ·order/(order - 1). At order 1 it is 1 for ξ =
    /// 0, and otherwise infinite with the sign of ξ.
    /// </summary>
    public double TailIndex(double shape) => (Delta, Order, shape) switch
    {
        (0, _, _) => shape,
        (_, 1, 0) => 1,
        _ => shape * Order / (Order - 1),
    };

    /// <summary>
    /// The greatest probability of any event that has <paramref name="probability"/> under the reference law.
    /// </summary>
    /// <exception cref="InputException">The probability is not in [0, 1].</exception>
    public double Probability(double probability) =>
        Parameter.Probability(probability) is 0 or 1 || Delta == 0
            ? probability
            : Math.Exp(WorstLogTail(Math.Log(probability)));

    /// <inheritdoc/>
    public override double TailProbability(LossLaw law, double loss) => Math.Exp(WorstLogTail(law.LogSurvival(loss)));

    /// <inheritdoc/>
    public override double ValueAtRisk(LossLaw law, Level level) =>
        Delta == 0 ? law.ValueAtRisk(level) : law.LogTailQuantile(ReferenceLogTail(level));

    /// <inheritdoc/>
    public override double ExpectedShortfall(LossLaw law, Level level)
    {
        var nominal = law.ExpectedShortfall(level);
        if (Delta == 0)
        {
            return nominal;
        }

        var (logTail, farLogTail) = (Math.Log(level.Tail), ReferenceLogTail(level));
        var (valueAtRisk, decay) = (law.LogTailQuantile(farLogTail), law.Shape > 0 ? 1 - TailIndex(law.Shape) : 1);
        if (decay <= 0 || double.IsInfinity(valueAtRisk))
        {
            return double.PositiveInfinity;
        }

        // ES lies between VaR and the law's upper end, and once they meet there is nothing left to solve.
        var end = law.LogTailQuantile(double.NegativeInfinity);
        if (end - valueAtRisk <= 1e-12 * (valueAtRisk - law.ValueAtRisk(level)))
        {
            return end;
        }

        // ES is the least over z of z + E(X - z)⁺/p. It is reached where the worst law for that mean has tail p, which
        // happens between the nominal and the worst-case VaR.
        var nodes = new ExcessNodes(depth: 50 * (1 + logTail - farLogTail) / decay);
        var tilt = new RenyiReweighting(this, nodes);
        double Slope(double place)
        {
            law.Excess(place, nodes);
            tilt.SpendRadius();
            return logTail - tilt.LogMass;
        }

        var z = law.Excess(MonotoneRoot.Between(Slope, law.Place(logTail), law.Place(farLogTail), 1e-9), nodes);
        tilt.SpendRadius();
        return Math.Max(Math.Max(nominal, valueAtRisk), z + Math.Exp(tilt.LogMean - logTail));
    }

    /// <summary>
    /// The greatest mean of any function (the paper's Proposition 2), from its values at equally likely draws of the
    /// reference law or at outcomes with the given weights. Draws cannot show that a heavy tail makes it infinite: see
    /// <see cref="TailIndex"/>.
    /// </summary>
    /// <exception cref="InputException">
    /// There is no value, one is not finite, or the weights are not one positive number a value.
    /// </exception>
    public double Expectation(IReadOnlyList<double> values, IReadOnlyList<double>? weights = null)
    {
        weights ??= [.. values.Select(_ => 1.0)];
        if (values.Count == 0 || weights.Count != values.Count || !values.Concat(weights).All(double.IsFinite)
            || weights.Min() <= 0)
        {
            throw new InputException(
                $"There are {values.Count} values and {weights.Count} weights. "
                + "Give finite values, each with a positive weight.");
        }

        var (total, least, greatest) = (weights.Sum(), values.Min(), values.Max());
        var (nodes, outcomes) =
            (new ExcessNodes(0), values.Zip(weights, (value, weight) => (Value: value, Weight: weight / total))
                .ToArray());
        var tilt = new RenyiReweighting(this, nodes);
        void Above(double floor)
        {
            nodes.Clear();
            foreach (var outcome in outcomes.Where(outcome => outcome.Value > floor))
            {
                nodes.Add(Math.Log(outcome.Weight), Math.Log(outcome.Value - floor));
            }
        }

        if (Delta == 0)
        {
            return outcomes.Sum(outcome => outcome.Value * outcome.Weight);
        }

        if (least == greatest
            || Delta >= -Math.Log(outcomes.Where(outcome => outcome.Value == greatest).Sum(outcome => outcome.Weight)))
        {
            return greatest;
        }

        // A wide ball of order above 1 takes all the weight from the values below some floor.
        double Overspend(double floor)
        {
            Above(floor);
            return tilt.GreatestDivergence() - Delta;
        }

        var floor = MonotoneRoot.Between(Overspend, least, values.Where(value => value < greatest).Max());
        Above(floor);
        tilt.SpendRadius();
        return floor + Math.Exp(tilt.LogMean);
    }

    /// <summary>
    /// The logarithm of the smaller tail at which the reference law's quantile is the worst-case VaR (eq. 22).
    /// </summary>
    internal double ReferenceLogTail(Level level)
    {
        var logTail = Math.Log(level.Tail);
        return logTail
            - MonotoneRoot.From(drop => drop <= 0 ? -Delta : Divergence(logTail, logTail - drop) - Delta, 0, 1, 1e300);
    }

    private double WorstLogTail(double logTail)
    {
        if (Delta == 0 || double.IsInfinity(logTail))
        {
            return logTail;
        }

        double Overspend(double worst) => (worst == 0 ? -logTail : Divergence(worst, logTail)) - Delta;
        return Delta >= -logTail ? 0 : MonotoneRoot.Between(Overspend, logTail, 0, 1e-15);
    }

    // Between the two-point laws (p, 1 - p) and (r, 1 - r), from ln p and ln r.
    internal double Divergence(double logTail, double referenceLogTail)
    {
        var (tail, rest) = (Math.Exp(logTail), -Precise.Expm1(logTail));
        var (up, down) = (logTail - referenceLogTail, LogProbability.Complement(logTail)
            - LogProbability.Complement(referenceLogTail));
        var power = Order - 1;
        return power * up > 600
            ? LogProbability.Sum(logTail + (power * up), Math.Log(rest) + (power * down)) / power
            : Precise.ScaledLog1p(
                power, (tail * Precise.ScaledExpm1(power, up)) + (rest * Precise.ScaledExpm1(power, down)));
    }
}
