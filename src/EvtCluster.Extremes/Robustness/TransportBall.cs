using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Robustness;

/// <summary>
/// The laws reached by moving losses a mean distance of at most δ, in loss units: a Wasserstein ball of order 1.
/// </summary>
/// <param name="delta">The radius, 0 or more.</param>
public sealed class TransportBall(double delta) : Ball(delta)
{
    /// <inheritdoc/>
    public override double TailProbability(LossLaw law, double loss)
    {
        if (Delta == 0)
        {
            return law.Survival(loss);
        }

        double Overspend(double logTail) =>
            (Cost(law, Math.Exp(logTail), law.LogTailQuantile(logTail), loss) / Delta) - 1;

        // The lowest quantile of a law may be -∞, so the search stops just short of probability 1.
        const double almostAll = -1e-15;
        var worst = MonotoneRoot.Between(
            Overspend, Math.Clamp(law.LogSurvival(loss), -700, almostAll), almostAll, 1e-15);
        return worst == almostAll ? 1 : Math.Exp(worst);
    }

    /// <inheritdoc/>
    public override double ValueAtRisk(LossLaw law, Level level)
    {
        var (nominal, leastRise) = (law.ValueAtRisk(level), Delta / level.Tail);
        if (Delta == 0 || !double.IsFinite(nominal + leastRise))
        {
            return nominal + leastRise;
        }

        double Overspend(double loss) => (Cost(law, level.Tail, nominal, loss) / Delta) - 1;

        // Beyond the quantile at half the tail, each unit of rise costs at least half the tail.
        var greatest = law.LogTailQuantile(Math.Log(level.Tail / 2)) + (2 * leastRise);
        greatest = Math.Min(greatest, ExpectedShortfall(law, level));
        return double.IsFinite(greatest) ? MonotoneRoot.Between(Overspend, nominal + leastRise, greatest) : greatest;
    }

    /// <inheritdoc/>
    public override double ExpectedShortfall(LossLaw law, Level level) =>
        law.ExpectedShortfall(level) + (Delta / level.Tail);

    // The cheapest way to give a loss the tail probability of a quantile below it is to lift the mass between them up
    // to it.
    private static double Cost(LossLaw law, double tail, double quantile, double loss) =>
        loss > quantile ? (tail * (loss - quantile)) - law.SurvivalIntegral(quantile, loss) : 0;
}
