using EvtCluster.Extremes.Robustness;
using static EvtCluster.Extremes.OptionText;

namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>The text form of <see cref="RiskOptions"/>.</summary>
internal static class RiskFlags
{
    public static OptionTable<RiskOptions> Table { get; } = new OptionTable<RiskOptions>()
        .Choice<TailModel>(
            "model",
            $"{string.Join(", ", LossModel.All.Select(model => $"{model.Name} ({model.Words})"))}. Default pot.",
            (options, model) => options with { Model = model })
        .Choice<FitMethod>(
            "method", "mle (the default), pwm or l-moments.", (options, method) => options with { Method = method })
        .Text(
            "threshold",
            "The threshold in loss units (standard deviations where a volatility is divided out), or auto.",
            (options, text) => IsOneOf(text, "auto")
                ? options with { AutoThreshold = true }
                : options with { Threshold = Number("threshold", text) })
        .Number(
            "threshold-quantile",
            "The threshold as a quantile of the losses. Default 0.95, or 0.9 for blend-pot.",
            (options, quantile) => options with { ThresholdQuantile = quantile })
        .Integer(
            "decluster",
            "Fit only each cluster's peak; a cluster ends after this many rows below the threshold.",
            (options, rows) => options with { Decluster = rows })
        .Text(
            "block",
            "A number of rows, or week, month, quarter or year. 1 says that the rows are maxima already.",
            (options, text) => options with { Block = BlockSize.Parse(text) })
        .Numbers(
            "levels",
            "Levels of VaR and ES. Default 0.99,0.999.",
            (options, levels) => options with { Levels = levels })
        .Numbers(
            "return-periods",
            "Return periods in place of levels: in blocks if `block` is given, else in observations.",
            (options, periods) => options with { ReturnPeriods = periods })
        .Text(
            "span",
            "For return periods of events: the record's first and last year or day, such as 1900,2020, "
                + "or its number of blocks.",
            (options, text) => options with { Span = EventSpan.Parse(text) })
        .Switch(
            "per-observation",
            "With gev, levels are those of one observation, not of a block's maximum.",
            (options, on) => options with { PerObservation = on })
        .Numbers(
            "exceed",
            "Losses whose probability of being exceeded is wanted.",
            (options, losses) => options with { Exceed = losses })
        .Choice<BallKind>(
            "ball",
            "Add worst cases over nearby models: renyi or wasserstein.",
            (options, ball) => options with { Ball = ball })
        .Text(
            "order",
            "The Rényi order, from 1 (Kullback-Leibler) up, or auto or cv. Default 2.",
            (options, text) => IsOneOf(text, "auto", "cv")
                ? options with { Order = null, OrderRule = Choice<OrderRule>("order", text) }
                : options with { Order = Number("order", text), OrderRule = null })
        .Text(
            "delta",
            "The ball's radius, in loss units for wasserstein. "
                + "For renyi also auto, or its 95% bound auto-upper (the default).",
            (options, text) => IsOneOf(text, "auto", "auto-upper")
                ? options with { Delta = null, DeltaRule = Choice<DeltaRule>("delta", text) }
                : options with { Delta = Number("delta", text), DeltaRule = null })
        .Choice<IntervalMethod>(
            "interval",
            "profile (the default), delta, bootstrap or none.",
            (options, method) => options with { Interval = method })
        .Number(
            "confidence",
            "The intervals' confidence. Default 0.95.",
            (options, confidence) => options with { Confidence = confidence })
        .Integer(
            "resamples",
            "The number of bootstrap samples. Default 999.",
            (options, count) => options with { Resamples = count })
        .Number(
            "semideviation-weight",
            "The weight in mean + weight x semideviation, from 0 to 1. Default 1.",
            (options, weight) => options with { SemideviationWeight = weight })
        .Switch(
            "gjr",
            "With garch-pot, let losses raise volatility more than gains do.",
            (options, on) => options with { Gjr = on })
        .Integer(
            "horizon",
            "With garch-pot or blend-pot, also simulate the loss summed over this many rows, such as 10.",
            (options, rows) => options with { Horizon = rows })
        .Integer(
            "seed", "The seed of everything simulated. Default 1.", (options, seed) => options with { Seed = seed });

    public static RiskOptions Read(IReadOnlyDictionary<string, string> flags, RiskOptions defaults) =>
        Table.Read(flags, WithoutOverridden(flags, defaults));

    // A flag replaces the defaults that it would contradict; only flags given together can clash.
    private static RiskOptions WithoutOverridden(IReadOnlyDictionary<string, string> flags, RiskOptions options)
    {
        var kind = flags.TryGetValue("model", out var text) ? Choice<TailModel>("model", text) : options.Model;
        var model = LossModel.Of(kind);
        if (kind != options.Model)
        {
            options = Without(
                ModelOption.All.Except(model.Inherited), options with { PerObservation = false, Span = null });
        }

        if (flags.ContainsKey("threshold") || flags.ContainsKey("threshold-quantile"))
        {
            options = Without(ModelOption.Thresholds, options);
        }

        if (flags.ContainsKey("levels") || flags.ContainsKey("return-periods"))
        {
            // Unless the model is fitted to blocks, they were only the unit of the return periods.
            var block = model.LevelsAreOfBlocks || !flags.ContainsKey("levels") ? options.Block : null;
            options = options with { Levels = null, ReturnPeriods = null, Block = block };
            options = flags.ContainsKey("levels") ? options with { Span = null } : options;
        }

        return flags.TryGetValue("ball", out text) && Choice<BallKind>("ball", text) != options.BallInEffect
            ? options with { Order = null, OrderRule = null, Delta = null, DeltaRule = null }
            : options;
    }

    private static RiskOptions Without(IEnumerable<ModelOption> dropped, RiskOptions options) =>
        dropped.Aggregate(options, (rest, option) => option.Clear(rest));

    private static bool IsOneOf(string text, params string[] words) =>
        words.Contains(text.Trim(), StringComparer.OrdinalIgnoreCase);
}
