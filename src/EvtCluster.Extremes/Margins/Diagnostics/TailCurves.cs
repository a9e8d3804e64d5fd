using EvtCluster.Extremes.Margins.Analysis;
using MathNet.Numerics.Distributions;

namespace EvtCluster.Extremes.Margins.Diagnostics;

/// <summary>A return level in loss units, with its interval and its worst case where there are any.</summary>
internal readonly record struct ReturnLevel(double Period, double? Value, double? Low, double? High, double? Worst);

/// <summary>A result's fit beside its data, as the points that charts draw.</summary>
internal sealed class TailCurves
{
    private const int CurvePoints = 24, MostPoints = 400;

    private readonly RiskResult result;
    private readonly RiskModel model;

    public TailCurves(LossSeries series, RiskResult result)
    {
        this.result = result;
        var options =
            result.Options with { Threshold = result.Fit.Threshold, ThresholdQuantile = null, AutoThreshold = false };
        model = new RiskModel(series, options, CancellationToken.None);
    }

    /// <summary>The series that the tail was fitted to: the losses, or their GARCH residuals.</summary>
    public LossSeries Fitted => model.Fitted;

    /// <summary>
    /// Each fitted value at the return period that its rank implies, in the unit that levels refer to.
    /// </summary>
    public IEnumerable<(double Period, double Loss)> Observed()
    {
        var (tail, descending) = (model.Fit, model.Fit.Values.OrderDescending().ToArray());
        return Ranks(descending.Length).Select(rank =>
            (
                1 / tail.FromRenyiTail(tail.FittedShare * rank / (descending.Length + 1)),
                model.ToLoss(descending[rank - 1])!.Value));
    }

    /// <summary>
    /// From near the start of the fitted part to the rarest level asked for, or three times the record if that is
    /// further.
    /// </summary>
    public IEnumerable<ReturnLevel> ReturnLevels()
    {
        var tail = model.Fit;
        var first = tail.FromRenyiTail(0.8 * tail.FittedShare);
        var last = tail.FromRenyiTail(tail.FittedShare / (3 * tail.Values.Length));
        last = Math.Max(1e-16, Math.Min(last, result.Rows.Min(row => 1 - row.Level)));
        Level[] levels =
            [.. Enumerable.Range(0, CurvePoints)
                .Select(i => Level.OfTail(first * Math.Pow(last / first, i / (CurvePoints - 1.0))))];
        var (uncertainty, ball) =
            (tail.UncertaintyAt(levels, model.Options, [], CancellationToken.None), result.Ball?.ToBall());
        return levels.Select(level =>
        {
            // A band that changed its method part of the way along would show a step that is not in the data.
            var interval = uncertainty.MethodAt(level) == result.Fit.IntervalMethod
                ? uncertainty.IntervalOf(Measure.ValueAtRisk, level)
                : null;
            return new ReturnLevel(
                1 / level.Tail,
                model.ToLoss(tail.Law.ValueAtRisk(level)),
                model.ToLoss(interval?.Low),
                model.ToLoss(interval?.High),
                ball is null ? null : model.WorstValueAtRisk(ball, level));
        });
    }

    /// <summary>
    /// The fitted values against the law's quantiles, with the range in which each falls 95% of the time if the law is
    /// right.
    /// </summary>
    public IEnumerable<(double Expected, double Observed, double Low, double High)> Quantiles()
    {
        var (law, descending) = (model.Tail.Distribution, model.Tail.Values.OrderDescending().ToArray());
        return Ranks(descending.Length).Select(rank =>
        {
            double At(double probability) =>
                law.TailQuantile(Beta.InvCDF(rank, descending.Length + 1 - rank, probability));
            return (law.TailQuantile(rank / (descending.Length + 1.0)), descending[rank - 1], At(0.975), At(0.025));
        });
    }

    // All of the largest values, and ever fewer of the rest.
    private static IEnumerable<int> Ranks(int count) => count <= MostPoints
        ? Enumerable.Range(1, count)
        : Enumerable.Range(0, MostPoints).Select(i => (int)Math.Round(Math.Pow(count, i / (MostPoints - 1.0))))
            .Distinct();
}
