using EvtCluster.Extremes.Margins.Analysis;

namespace EvtCluster.Extremes.Margins;

/// <summary>A model whose law is the data's own up to a threshold, and generalised Pareto above it.</summary>
public abstract record PeaksModel : LossModel
{
    private protected PeaksModel()
    {
    }

    /// <summary>Where the fitted tail starts.</summary>
    public ThresholdRule Threshold { get; init; } = ThresholdRule.Default;

    internal virtual double DefaultQuantile => Exceedances.DefaultQuantile;

    internal override FittedLaw FitLaw(LossSeries series, RiskOptions options, CancellationToken cancellation) =>
        new FittedPeaks(series, options, cancellation);

    /// <summary>Fits positive excesses, found among <paramref name="observations"/> values.</summary>
    internal virtual GpdFit FitExcesses(double[] excesses, double threshold, int observations, FitMethod method) =>
        GpdFitter.FitExcesses(excesses, threshold, observations, method);
}
