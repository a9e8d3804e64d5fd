using EvtCluster.Extremes.Margins.Analysis;

namespace EvtCluster.Extremes.Margins.Intervals;

/// <summary>The sampling uncertainty of one fit's parameters and figures, in the unit of the fitted series.</summary>
internal interface IUncertainty
{
    StandardErrors? StandardErrors { get; }

    /// <summary>Adds the parameters' standard errors and intervals.</summary>
    TailFit Complete(TailFit fit);

    IntervalMethod MethodAt(Level level);

    /// <summary>Null where there are no intervals, or the figure itself is infinite.</summary>
    Interval? IntervalOf(Measure measure, Level level);
}
