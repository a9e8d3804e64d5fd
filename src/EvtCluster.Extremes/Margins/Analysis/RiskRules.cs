using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>The ranges of <see cref="RiskOptions"/>, and which of them go together.</summary>
internal static class RiskRules
{
    private const int MostRows = 1000;

    public static void Check(RiskOptions options)
    {
        CheckModel(options);
        CheckRows(options);
        CheckBall(options);
        Refuse(
            options is { Method: not FitMethod.Mle, Interval: IntervalMethod.Profile or IntervalMethod.Delta },
            $"Profile and delta intervals need the likelihood's maximum. Use `method=mle`, or `interval=bootstrap`.");
        Refuse(
            options.Confidence is not (>= 0.5 and <= 0.999),
            $"`confidence` is {options.Confidence}. Give one from 0.5 to 0.999.");
        Refuse(options.Resamples is < 99 or > 100_000, $"`resamples` is {options.Resamples}. Give from 99 to 100000.");
        Refuse(
            options.SemideviationWeight is not (>= 0 and <= 1),
            $"`semideviation-weight` is {options.SemideviationWeight}. Give a weight from 0 to 1.");
    }

    public static void CheckBlockIsAUnit(RiskOptions options) => Refuse(
        options is { Block: not null, ReturnPeriods: null },
        $"With this model, `block` is only the unit of `return-periods`. Drop it, or add `model=gev`.");

    public static void Refuse(bool broken, FormattableString message)
    {
        if (broken)
        {
            throw new InputException(FormattableString.Invariant(message));
        }
    }

    private static void CheckModel(RiskOptions options)
    {
        var thresholds = (options.Threshold is null ? 0 : 1) + (options.ThresholdQuantile is null ? 0 : 1)
            + (options.AutoThreshold ? 1 : 0);
        Refuse(thresholds > 1, $"`threshold` and `threshold-quantile` both set the threshold. Give one of them.");
        Refuse(
            options.ThresholdQuantile is not (null or (> 0 and < 1)),
            $"`threshold-quantile` is {options.ThresholdQuantile}. Give a fraction such as 0.95.");
        Refuse(
            options.Decluster < 1, $"`decluster` is {options.Decluster}. Give the rows that end a cluster, from 1 up.");
        Refuse(
            options.Horizon is < 2 or > 250,
            $"`horizon` is {options.Horizon}. Give from 2 to 250 observations, such as 10.");
        var model = LossModel.Of(options.Model);
        foreach (var option in ModelOption.All)
        {
            if (option.IsGiven(options) && !model.Options.Contains(option))
            {
                var others = LossModel.All.Where(other => other.Options.Contains(option))
                    .Select(other => $"`model={other.Name}`");
                throw new InputException(
                    $"`{option.Name}` does not apply to `model={model.Name}`, which is {model.Words}. "
                    + $"Drop it, or use {string.Join(" or ", others)}.");
            }
        }

        model.Check(options);
    }

    private static void CheckRows(RiskOptions options)
    {
        Refuse(
            options is { Levels: not null, ReturnPeriods: not null },
            $"`levels` and `return-periods` both choose the rows. Give one of them.");
        Refuse(
            options is { Span: not null, ReturnPeriods: not null, Block: not { RowCount: null } },
            $"`span` needs `block` to be a week, month, quarter or year. Add `block=year`, or drop it.");
        Refuse(
            options is { Span: not null, ReturnPeriods: null },
            $"`span` is for `return-periods`, and does not change a level. Give those, or drop it.");
        foreach (var list in (ReadOnlySpan<double[]?>)[options.Levels, options.ReturnPeriods, options.Exceed])
        {
            Refuse(
                list?.Length is 0 or > MostRows,
                $"A list has {list?.Length} levels, return periods or losses. Give from 1 to {MostRows}.");
        }

        foreach (var level in options.Levels ?? [])
        {
            Refuse(
                Level.Of(level).Value < 1e-6,
                $"The level {level} is too close to 0. Levels are such as 0.99, not its tail 0.01.");
        }

        foreach (var period in options.ReturnPeriods ?? [])
        {
            Refuse(
                period is not (> 1 and <= 1e15),
                $"`return-periods` has {period}. Give periods above 1 and up to 1e15, such as 100.");
        }

        foreach (var loss in options.Exceed ?? [])
        {
            Refuse(!double.IsFinite(loss), $"`exceed` has {loss}. Give finite losses.");
        }
    }

    private static void CheckBall(RiskOptions options)
    {
        Refuse(
            options is { Order: not null, OrderRule: not null } or { Delta: not null, DeltaRule: not null },
            $"The order or the radius is given both as a number and as a rule. Give one of them.");
        if (options.BallInEffect == BallKind.Wasserstein)
        {
            Refuse(
                options.Order is not null || options.OrderRule is not null,
                $"`order` belongs to `ball=renyi`. Drop it, or change the ball.");
            Refuse(
                options.Delta is null,
                $"`ball=wasserstein` needs `delta` as a number: the mean distance, in loss units, that losses move.");
        }

        _ = new RenyiBall(options.Order ?? RenyiBall.DefaultOrder, options.Delta ?? 0);
    }
}
