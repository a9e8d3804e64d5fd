using EvtCluster.Extremes.Margins.Analysis;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins.Diagnostics;

/// <summary>
/// The lowest threshold above which the generalised Pareto law is not rejected, by ordered Anderson-Darling tests and
/// the ForwardStop rule (Bader, Yan and Zhang, 2018).
/// </summary>
internal sealed record ThresholdChoice(
    double Threshold, IReadOnlyList<ThresholdCandidate> Candidates, IReadOnlyList<Warning> Warnings)
{
    private const double FalseDiscoveryRate = 0.05;
    private const int Steps = 12, FewestExceedances = 25, FewestLosses = 4 * FewestExceedances;

    public static ThresholdChoice Of(ReadOnlySpan<double> losses, int seed, CancellationToken cancellation)
    {
        if (losses.Length < FewestLosses)
        {
            throw new InputException(
                $"There are {losses.Length} losses, and `threshold=auto` needs {FewestLosses}. "
                + "Give `threshold-quantile`, such as 0.9.");
        }

        var random = new SeededRandom(seed, Streams.Threshold);
        var (sorted, broken) = (losses.ToArray(), Ties.Break(losses, random));
        Array.Sort(sorted);
        List<ThresholdCandidate> tested = [];
        var sum = 0.0;
        foreach (var threshold in Grid(sorted))
        {
            // Rounded values above a threshold stand for all that lay beyond the middle of the step, so the test starts
            // there.
            var below = Array.FindLastIndex(sorted, loss => loss <= threshold);
            double[] values = broken[(below + 1)..];
            if (values.Length < GpdFitter.FewestForLikelihood || sorted[below + 1] == sorted[^1])
            {
                break;
            }

            var law = GpdFitter.Fit(values, broken[below]).Distribution;
            var test = AndersonDarling.Test(
                values, law, sample => GpdFitter.Fit(sample, law.Location).Distribution, random, cancellation);
            sum -= Math.Log(1 - Math.Min(test.PValue, 0.999));
            tested.Add(new ThresholdCandidate(
                threshold, values.Length, law.Shape, test.PValue, sum / (tested.Count + 1), Rejected: false));
        }

        if (tested.Count == 0)
        {
            throw new InputException(
                Invariant($"The largest quarter of the {losses.Length} losses, up to {sorted[^1]:G6}, ")
                    + "has too few different values to test a threshold on. "
                    + "Check the column and `values`, or give `threshold`.");
        }

        var rejected = tested.FindLastIndex(candidate => candidate.ForwardStop <= FalseDiscoveryRate) + 1;
        var chosen = tested[Math.Min(rejected, tested.Count - 1)].Threshold;
        Warning[] warnings = rejected < tested.Count ? [] :
        [
            new("no-threshold-fits", Invariant(
                $"The generalised Pareto law is rejected at all {tested.Count} thresholds tested. ")
                + Invariant($"The highest, {chosen:G6}, is used.")),
        ];
        return new ThresholdChoice(
            chosen, [.. tested.Select((candidate, i) => candidate with { Rejected = i < rejected })], warnings);
    }

    // From a quarter of the data down to a hundredth of it, in equal ratios.
    private static IEnumerable<double> Grid(double[] sorted)
    {
        double most = sorted.Length / 4, fewest = Math.Max(FewestExceedances, sorted.Length / 100);
        return Enumerable.Range(0, Steps)
            .Select(step => sorted[^(1 + (int)Math.Round(most * Math.Pow(fewest / most, step / (Steps - 1.0))))])
            .Distinct();
    }
}
