using EvtCluster.Extremes.Margins.Diagnostics;
using EvtCluster.Extremes.Margins.Fitting;
using EvtCluster.Extremes.Margins.Intervals;
using EvtCluster.Extremes.Margins.Laws;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>
/// A generalised Pareto law fitted above a threshold. Declustering changes which excesses are fitted but not the rate
/// of exceeding, since a cluster's peak and a single exceedance share one limiting law.
/// </summary>
internal sealed class FittedPeaks : FittedTail
{
    private readonly LossSeries series;
    private readonly PeaksModel model;
    private readonly RiskOptions options;
    private readonly ThresholdChoice? choice;
    private readonly GpdFit fit;
    private readonly double[] body;
    private double[]? sortedBody;

    /// <param name="options">Of a <see cref="PeaksModel"/>.</param>
    public FittedPeaks(LossSeries series, RiskOptions options, CancellationToken cancellation)
    {
        (this.series, this.options, model) = (series, options, (PeaksModel)options.LossModel);
        var losses = series.Losses;
        choice = model.Threshold.IsAuto ? ThresholdChoice.Of(losses, options.Seed, cancellation) : null;
        Threshold = choice?.Threshold ?? model.Threshold.Value
            ?? Margins.Exceedances.Threshold(losses, model.Threshold.Quantile ?? model.DefaultQuantile);
        body = Margins.Exceedances.Body(losses, Threshold);
        if (Exceedances == 0)
        {
            throw GpdFitter.NothingAbove(losses, Threshold);
        }

        Values = Clusters.Peaks(losses, Threshold, options.Decluster ?? 0);
        fit = Fit(Values, series.Count, options.Method);
        Law = new PeaksLaw([.. body], series.Count, fit.Distribution);
    }

    public double Threshold { get; }

    public int Exceedances => series.Count - body.Length;

    public override LossLaw Law { get; }

    public override ITailDistribution Distribution => fit.Distribution;

    public override double[] Values { get; }

    public override double FittedShare => (double)Exceedances / series.Count;

    public override LikelihoodPeak? Peak => fit.Peak;

    public override IReadOnlyList<Warning> Warnings => [.. choice?.Warnings ?? [], .. fit.Warnings];

    public override string RemedyForPoorFit => "Try another `threshold`";

    private double PeakShare => (double)Values.Length / Exceedances;

    // A return period is the mean time between clusters, each of which holds 1/PeakShare exceedances.
    public override Level LevelOf(double returnPeriod, double rowsPerBlock, RecordSpan? span) =>
        OnceIn(returnPeriod * rowsPerBlock * PeakShare, returnPeriod);

    public override TailFit Describe() => new()
    {
        Method = fit.Method,
        Peaks = new PeaksFit(fit.Distribution, Exceedances)
        {
            Clusters = options.Decluster is null ? null : Values.Length,
            ExtremalIndex = Clusters.ExtremalIndex(series.Losses, Threshold),
            ThresholdCandidates = choice?.Candidates,
            UnshrunkShape = fit.UnshrunkShape,
        },
        LogLikelihood = fit.LogLikelihood,
        StandardErrors = fit.StandardErrors,
    };

    public override Quantity? QuantityOf(Measure measure, Level level, double criticalValue)
    {
        // Where the rate of exceeding might itself be as low as the level's tail, the interval reaches into the body.
        var depth = Math.Log(FittedShare / level.Tail);
        if (depth <= 1.25 * criticalValue * Math.Sqrt((1 - FittedShare) / Values.Length))
        {
            return null;
        }

        var peak = Peak!;
        double Depth(double logOdds) => body.Length == 0
            ? depth
            : depth + LogProbability.Sum(0, -peak.Point.X) - LogProbability.Sum(0, -logOdds);
        return Quantity.OfPeaks(peak, measure == Measure.ValueAtRisk
            ? (logOdds, shape) => Precise.ScaledExpm1(shape, Depth(logOdds))
            : (logOdds, shape) => Gpd.StandardShortfall(shape, -Depth(logOdds)));
    }

    public override Resampled? Resample(SeededRandom random)
    {
        var below = DrawSorted(sortedBody ??= [.. body.Order()], series.Count, random);
        return TryRefit(Draw((int)Math.Round((series.Count - below.Length) * PeakShare), random)) is Gpd law
            ? new Resampled(new PeaksLaw(below, series.Count, law), law)
            : null;
    }

    protected override ITailDistribution Refit(double[] values) => Fit(values, values.Length, fit.Method).Distribution;

    private GpdFit Fit(double[] peaks, int observations, FitMethod method) =>
        model.FitExcesses(Margins.Exceedances.Excesses(peaks, Threshold), Threshold, observations, method);
}
