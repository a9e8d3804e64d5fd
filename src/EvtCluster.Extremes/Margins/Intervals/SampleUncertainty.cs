using EvtCluster.Extremes.Margins.Analysis;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins.Intervals;

/// <summary>Bootstrap intervals for figures read from the losses themselves.</summary>
internal sealed class SampleUncertainty : IUncertainty
{
    private readonly FittedSample sample;
    private readonly List<Warning> warnings;
    private readonly Lazy<Bootstrap> bootstrap;
    private readonly double confidence;
    private readonly IntervalMethod method;

    public SampleUncertainty(
        FittedSample sample,
        IReadOnlyList<Level> levels,
        RiskOptions options,
        List<Warning> warnings,
        CancellationToken cancellation)
    {
        (this.sample, this.warnings, confidence) = (sample, warnings, options.Confidence);
        bootstrap = new(() => new Bootstrap(sample, levels, options, cancellation));
        method = options.Interval == IntervalMethod.None ? IntervalMethod.None : IntervalMethod.Bootstrap;
        if (options.Interval is IntervalMethod.Profile or IntervalMethod.Delta)
        {
            warnings.Add(new Warning(
                "interval-by-bootstrap", "No likelihood is fitted, so the intervals are by the bootstrap."));
        }
    }

    public StandardErrors? StandardErrors => null;

    public TailFit Complete(TailFit fit) => fit with { IntervalMethod = method };

    public IntervalMethod MethodAt(Level level) => method;

    public Interval? IntervalOf(Measure measure, Level level)
    {
        if (method == IntervalMethod.None)
        {
            return null;
        }

        var (low, high) = Bootstrap.Interval(
            bootstrap.Value.Of(measure, level),
            FittedTail.Figure(sample.Law, measure, level),
            Normal.InvCDF(0, 1, (1 + confidence) / 2));

        // No resample passes the largest loss, though the true VaR does whenever no loss happened to exceed it.
        var chanceOfNoneBeyond = Math.Pow(level.Value, sample.Count);
        if (chanceOfNoneBeyond <= (1 - confidence) / 2)
        {
            return new Interval(low, high);
        }

        warnings.Add(new Warning("unbounded-interval", Invariant(
            $"{sample.Count:N0} losses do not bound the VaR and ES at {level} from above: too few lie beyond it.")));
        return new Interval(low, null);
    }
}
