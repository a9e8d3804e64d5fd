using EvtCluster.Extremes.Numerics;
using MathNet.Numerics.Integration;

namespace EvtCluster.Extremes.Margins.Laws;

/// <summary>A GEV law as the law of a loss.</summary>
internal sealed class MaximumLaw(Gev law) : LossLaw
{
    // Below this Gumbel variate the survival function is 1 to the last digit.
    private const double Certain = -4;

    internal override double Shape => law.Shape;

    public override double ValueAtRisk(Level level) => law.ValueAtRisk(level);

    public override double ExpectedShortfall(Level level) => law.ExpectedShortfall(level);

    internal override double LogSurvival(double x) => law.LogSurvival(x);

    internal override double LogTailQuantile(double logTail) => law.LogTailQuantile(logTail);

    internal override double SurvivalIntegral(double from, double to)
    {
        var sum = Math.Max(0, Math.Min(to, law.FromGumbel(Certain)) - from);
        var (start, end) = (Math.Max(law.ToGumbel(from), Certain), law.ToGumbel(to));
        for (; start < Math.Min(end, Gev.FarTail); start = Math.Min(start + 2, end))
        {
            sum += law.Scale * GaussLegendreRule.Integrate(Integrand, start, Math.Min(start + 2, end), 20);
        }

        return start < end
            ? sum + (law.Scale * Math.Exp((Shape - 1) * start) * Precise.ScaledExpm1(Shape - 1, end - start))
            : sum;
    }

    internal override double Place(double logTail) => -logTail;

    internal override double Excess(double place, ExcessNodes nodes)
    {
        var start = Gev.GumbelVariate(-place);
        var logScale = Math.Log(law.Scale) + (Shape * start);
        nodes.Clear();
        nodes.AddTail(
            -place, t => logScale + ExcessNodes.LogGrowth(Shape, Math.Max(0, Gev.GumbelVariate(-place - t) - start)));
        return law.FromGumbel(start);
    }

    private double Integrand(double variate) => -Precise.Expm1(-Math.Exp(-variate)) * Math.Exp(Shape * variate);
}
