using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Margins.Laws;

/// <summary>An empirical body up to a threshold, joined to a generalised Pareto tail.</summary>
internal sealed class PeaksLaw(double[] below, int total, Gpd tail) : LossLaw
{
    private readonly double logRate = Math.Log((double)(total - below.Length) / total);

    // Most levels lie in the tail, and never need the body sorted.
    private readonly Lazy<SampleLaw> body = new(() => Sorted(below, total));

    internal override double Shape => tail.Shape;

    private double Threshold => tail.Location;

    public static PeaksLaw Splice(ReadOnlySpan<double> losses, Gpd tail)
    {
        var below = Exceedances.Body(losses, tail.Location);
        return below.Length < losses.Length
            ? new PeaksLaw(below, losses.Length, tail)
            : throw GpdFitter.NothingAbove(losses, tail.Location);
    }

    public override double ExpectedShortfall(Level level)
    {
        var logTail = Math.Log(level.Tail);
        if (InTail(logTail))
        {
            return Threshold + (tail.Scale * Gpd.StandardShortfall(Shape, logTail - logRate));
        }

        var valueAtRisk = ValueAtRisk(level);
        var beyondThreshold = Math.Exp(logRate) * tail.Scale * Gpd.StandardShortfall(Shape, 0);
        return valueAtRisk + ((body.Value.SurvivalIntegral(valueAtRisk, Threshold) + beyondThreshold) / level.Tail);
    }

    internal override double LogSurvival(double x) =>
        x >= Threshold ? logRate + tail.LogSurvival(x) : body.Value.LogSurvival(x);

    internal override double LogTailQuantile(double logTail) =>
        InTail(logTail) ? tail.LogTailQuantile(Math.Min(0, logTail - logRate)) : body.Value.LogTailQuantile(logTail);

    internal override double SurvivalIntegral(double from, double to)
    {
        var inBody = from < Threshold ? body.Value.SurvivalIntegral(from, Math.Min(to, Threshold)) : 0;
        var (start, end) = (-tail.LogSurvival(from), -tail.LogSurvival(to));
        return start == end
            ? inBody
            : inBody + (tail.Scale * Math.Exp(
                logRate + ((Shape - 1) * start)) * Precise.ScaledExpm1(Shape - 1, end - start));
    }

    internal override double Place(double logTail) =>
        InTail(logTail) ? Math.Max(0, logRate - logTail) : (LogTailQuantile(logTail) - Threshold) / tail.Scale;

    internal override double Excess(double place, ExcessNodes nodes)
    {
        var logScale = Math.Log(tail.Scale);
        if (place >= 0)
        {
            nodes.Clear();
            nodes.AddTail(logRate - place, t => logScale + (Shape * place) + ExcessNodes.LogGrowth(Shape, t));
            return tail.LogTailQuantile(-place);
        }

        var loss = body.Value.Excess(Threshold + (place * tail.Scale), nodes);
        nodes.AddTail(logRate, t => logScale + LogProbability.Sum(Math.Log(-place), ExcessNodes.LogGrowth(Shape, t)));
        return loss;
    }

    private static SampleLaw Sorted(double[] below, int total)
    {
        Array.Sort(below);
        return new SampleLaw(below, total);
    }

    // A tail equal to the rate, to rounding, gives the threshold itself, as the closed form does.
    private bool InTail(double logTail) => logTail <= logRate + 1e-12;
}
