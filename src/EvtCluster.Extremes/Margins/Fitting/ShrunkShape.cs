using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Margins.Fitting;

/// <summary>
/// A generalised Pareto fit whose shape is drawn towards that usual for daily market residuals. A hundred exceedances
/// say little about a shape, and one that is too low costs far more than one that is too high.
/// </summary>
internal static class ShrunkShape
{
    public const double UsualShape = 0.15, WorthInExceedances = 100;

    // The information about the shape that so many exceedances hold.
    private const double Precision = WorthInExceedances / ((1 + UsualShape) * (1 + UsualShape));

    /// <summary>Fits positive excesses, found among <paramref name="observations"/> losses.</summary>
    public static GpdFit Fit(double[] excesses, double threshold, int observations)
    {
        var free = GpdFitter.FitExcesses(excesses, threshold, observations, FitMethod.Mle);
        var (count, ownShape) = (excesses.Length, Math.Max(free.Distribution.Shape, LikelihoodPeak.LeastShape));
        var shape = ((count * ownShape) + (WorthInExceedances * UsualShape)) / (count + WorthInExceedances);
        var law = new Gpd(threshold, ScaleAt(shape, excesses), shape);
        var peak = PeakAt(law, excesses, observations);
        return new GpdFit
        {
            Distribution = law,
            Method = FitMethod.Mle,
            Exceedances = count,
            UnshrunkShape = ownShape,
            LogLikelihood = FitWarnings.LogLikelihood(law, excesses, threshold),
            StandardErrors = peak?.StandardErrors(withLocation: false),
            Warnings = [.. free.Warnings.Where(warning => warning.Code is "small-sample" or "likelihood-failed")],
            Peak = peak,
        };
    }

    // The likelihood's slope in the scale has one root, and it lies between the least and the greatest excess.
    private static double ScaleAt(double shape, double[] excesses)
    {
        double Slope(double logScale)
        {
            var (scale, sum) = (Math.Exp(logScale), 0.0);
            foreach (var excess in excesses)
            {
                sum += excess / (scale + (shape * excess));
            }

            return 1 - ((1 + shape) * sum / excesses.Length);
        }

        var greatest = excesses.Max();
        var least = Math.Max(excesses.Min(), -shape * greatest * (1 + 1e-9));
        return Math.Exp(MonotoneRoot.Between(Slope, Math.Log(least), Math.Log(greatest)));
    }

    // Intervals read the shrinking as a normal prior on the shape, centred so that the fit is the posterior's peak.
    private static LikelihoodPeak? PeakAt(Gpd law, double[] excesses, int observations)
    {
        var likelihood = new GpdLikelihood(excesses, law.Scale, excesses.Max(), observations);
        var point = new Triple(likelihood.LogOdds, 0, law.Shape);
        var pull = likelihood.At(point).Gradient.Z;
        Expansion WithPrior(Triple at)
        {
            var offset = at.Z - law.Shape;
            return likelihood.At(at) + new Expansion(
                -offset * (pull + (Precision * offset / 2)),
                new Triple(0, 0, -pull - (Precision * offset)),
                new SymmetricMatrix(0, 0, 0, 0, 0, -Precision));
        }

        var top = WithPrior(point);
        var isPeak = (-1 * top.Hessian).TrySolve(top.Gradient, out _);
        return isPeak ? new LikelihoodPeak(WithPrior, point, top, law.Location, law.Scale) : null;
    }
}
