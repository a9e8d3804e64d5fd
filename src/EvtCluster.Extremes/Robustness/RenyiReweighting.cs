using EvtCluster.Extremes.Margins.Laws;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Robustness;

/// <summary>
/// The law in a Rényi ball that gives an excess Y ≥ 0 its greatest mean. It reweights the reference by (1 +
/// θY)^(1/(order - 1)), or by e^(θY) at order 1, with the θ that spends the radius.
/// </summary>
internal sealed class RenyiReweighting(RenyiBall ball, ExcessNodes nodes)
{
    // ln of θ times the mean positive excess. It changes little between calls, so each search starts from the last.
    private double strength;

    /// <summary>ln P(Y > 0) under the worst law.</summary>
    public double LogMass { get; private set; }

    /// <summary>ln E(Y) under the worst law.</summary>
    public double LogMean { get; private set; }

    /// <summary>
    /// Finds the worst law for the nodes as they now are, among those that leave every positive excess some weight.
    /// </summary>
    public void SpendRadius()
    {
        if (nodes.LogWeights.IsEmpty)
        {
            LogMass = LogMean = double.NegativeInfinity;
            return;
        }

        if (GreatestDivergence() <= ball.Delta)
        {
            return;
        }

        var (logMass, logMean) = Sums(_ => 0);
        var logUnit = logMean - logMass;
        double Overspend(double trial) => Math.Log(Math.Max(Divergence(trial - logUnit, logMass), 1e-300) / ball.Delta);

        var found = MonotoneRoot.From(Overspend, strength, 0.25, 1e7, 1e-11);
        strength = double.IsFinite(found) ? found : 0;
        Divergence(Math.Clamp(found, -1e7, ball.Order == 1 ? 40 : 1e7) - logUnit, logMass);
    }

    /// <summary>
    /// The divergence as θ grows without bound, when Y = 0 has no weight left. It leaves that law as the worst.
    /// </summary>
    public double GreatestDivergence()
    {
        if (ball.Order == 1)
        {
            return double.PositiveInfinity;
        }

        var (mass, mean) = Sums(logExcess => logExcess / (ball.Order - 1));
        (LogMass, LogMean) = (0, mean - mass);
        return (LogMean / (ball.Order - 1)) - mass;
    }

    private double Divergence(double logTheta, double logReferenceMass)
    {
        var power = ball.Order - 1;
        var (mass, mean) = Sums(logExcess =>
            power == 0
                ? Math.Exp(Math.Min(logTheta + logExcess, 200))
                : LogProbability.Sum(0, logTheta + logExcess) / power);
        var untouched = Math.Max(0, -Precise.Expm1(logReferenceMass));
        var logTotal = mass < 0 && untouched > 0.5
            ? Precise.Log1p(Math.Exp(mass) - Math.Exp(logReferenceMass))
            : LogProbability.Sum(Math.Log(untouched), mass);
        (LogMass, LogMean) = (mass - logTotal, mean - logTotal);

        // Weights this steep pile all the mass on the last node, and the difference below would be rounding error.
        if (logTotal > 1e13)
        {
            return double.PositiveInfinity;
        }

        // The weight to the power of the order is the weight times 1 + θY, so the divergence needs only the two sums
        // above.
        return (power == 0 ? Math.Exp(logTheta + LogMean) : LogProbability.Sum(0, logTheta + LogMean) / power)
            - logTotal;
    }

    // ln E(weight) and ln E(weight·Y) over Y > 0, given ln weight as a function of ln Y.
    private (double LogMass, double LogMean) Sums(Func<double, double> logWeightAt)
    {
        LogSum mass = new(), mean = new();
        ReadOnlySpan<double> logWeights = nodes.LogWeights, logExcesses = nodes.LogExcesses;
        for (var i = 0; i < logWeights.Length; i++)
        {
            var term = logWeights[i] + logWeightAt(logExcesses[i]);
            mass.Add(term);
            mean.Add(term + logExcesses[i]);
        }

        return (mass.Value, mean.Value);
    }

    /// <summary>The logarithm of a sum of terms given by their logarithms.</summary>
    private struct LogSum()
    {
        private double largest = double.MinValue, sum;

        public readonly double Value => largest + Math.Log(sum);

        public void Add(double term)
        {
            if (term > largest)
            {
                (sum, largest) = ((sum * Math.Exp(largest - term)) + 1, term);
            }
            else
            {
                sum += Math.Exp(term - largest);
            }
        }
    }
}
