using System.Diagnostics;
using EvtCluster.Extremes.Robustness;
using static EvtCluster.Extremes.OptionText;

namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>The text form of <see cref="RiskOptions"/>.</summary>
internal static class RiskFlags
{
    public static IReadOnlyList<Flag> All { get; } =
    [
        new("model", "pot (peaks over a threshold, the default), gev (block maxima) or garch-pot (the "
            + "next observation's risk)."),
        new("method", "mle (the default), pwm or l-moments."),
        new("threshold", "The threshold in loss units (standard deviations for garch-pot), or auto."),
        new("threshold-quantile", "The threshold as a quantile of the losses. Default 0.95."),
        new("decluster", "Fit only each cluster's peak; a cluster ends after this many rows below the threshold."),
        new("block", "A number of rows, or week, month, quarter or year. 1 says that the rows are maxima already."),
        new("levels", "Levels of VaR and ES. Default 0.99,0.999."),
        new(
            "return-periods",
            "Return periods in place of levels: in blocks if `block` is given, else in observations."),
        new(
            "per-observation",
            "With gev, levels are those of one observation, not of a block's maximum.",
            IsSwitch: true),
        new("exceed", "Losses whose probability of being exceeded is wanted."),
        new("ball", "Add worst cases over nearby models: renyi or wasserstein."),
        new("order", "The Rényi order, from 1 (Kullback-Leibler) up, or auto or cv. Default 2."),
        new("delta", "The ball's radius, in loss units for wasserstein. "
            + "For renyi also auto, or its 95% bound auto-upper (the default)."),
        new("interval", "profile (the default), delta, bootstrap or none."),
        new("confidence", "The intervals' confidence. Default 0.95."),
        new("resamples", "The number of bootstrap samples. Default 999."),
        new("semideviation-weight", "The weight in mean + weight x semideviation, from 0 to 1. Default 1."),
        new("gjr", "With garch-pot, let losses raise volatility more than gains do.", IsSwitch: true),
        new("horizon", "With garch-pot, also simulate the loss summed over this many observations, such as 10."),
        new("seed", "The seed of everything simulated. Default 1."),
    ];

    public static RiskOptions Read(IReadOnlyDictionary<string, string> flags, RiskOptions defaults)
    {
        Flag.RefuseUnknown(flags.Keys, All);
        var options = WithoutOverridden(flags, defaults);
        foreach (var (name, text) in flags)
        {
            options = With(options, name, text);
        }

        return options;
    }

    // A flag replaces the defaults that it would contradict; only flags given together can clash.
    private static RiskOptions WithoutOverridden(IReadOnlyDictionary<string, string> flags, RiskOptions options)
    {
        var model = flags.TryGetValue("model", out var text) ? Choice<TailModel>("model", text) : options.Model;
        if (flags.ContainsKey("threshold") || flags.ContainsKey("threshold-quantile"))
        {
            options = options with { Threshold = null, ThresholdQuantile = null, AutoThreshold = false };
        }

        if (model != options.Model)
        {
            options =
                options with
                {
                    Threshold = null,
                    Block = null,
                    Decluster = null,
                    PerObservation = false,
                    Gjr = false,
                    Horizon = null,
                };
            options = model == TailModel.Gev
                ? options with { ThresholdQuantile = null, AutoThreshold = false }
                : options;
        }

        if (flags.ContainsKey("levels") || flags.ContainsKey("return-periods"))
        {
            var block = model == TailModel.Gev || !flags.ContainsKey("levels") ? options.Block : null;
            options = options with { Levels = null, ReturnPeriods = null, Block = block };
        }

        return flags.TryGetValue("ball", out text) && Choice<BallKind>("ball", text) != options.BallInEffect
            ? options with { Order = null, OrderRule = null, Delta = null, DeltaRule = null }
            : options;
    }

    private static RiskOptions With(RiskOptions options, string name, string text) =>
        (name, text.Trim().ToLowerInvariant()) switch
        {
            ("model", _) => options with { Model = Choice<TailModel>(name, text) },
            ("method", _) => options with { Method = Choice<FitMethod>(name, text) },
            ("threshold", "auto") => options with { AutoThreshold = true },
            ("threshold", _) => options with { Threshold = Number(name, text) },
            ("threshold-quantile", _) => options with { ThresholdQuantile = Number(name, text) },
            ("decluster", _) => options with { Decluster = Integer(name, text) },
            ("block", _) => options with { Block = BlockSize.Parse(text) },
            ("levels", _) => options with { Levels = Numbers(name, text) },
            ("return-periods", _) => options with { ReturnPeriods = Numbers(name, text) },
            ("per-observation", _) => options with { PerObservation = Flag.IsOn(name, text) },
            ("exceed", _) => options with { Exceed = Numbers(name, text) },
            ("ball", _) => options with { Ball = Choice<BallKind>(name, text) },
            ("order", "auto" or "cv") => options with { Order = null, OrderRule = Choice<OrderRule>(name, text) },
            ("order", _) => options with { Order = Number(name, text), OrderRule = null },
            ("delta", "auto" or "auto-upper") =>
                options with { Delta = null, DeltaRule = Choice<DeltaRule>(name, text) },
            ("delta", _) => options with { Delta = Number(name, text), DeltaRule = null },
            ("interval", _) => options with { Interval = Choice<IntervalMethod>(name, text) },
            ("confidence", _) => options with { Confidence = Number(name, text) },
            ("resamples", _) => options with { Resamples = Integer(name, text) },
            ("semideviation-weight", _) => options with { SemideviationWeight = Number(name, text) },
            ("gjr", _) => options with { Gjr = Flag.IsOn(name, text) },
            ("horizon", _) => options with { Horizon = Integer(name, text) },
            ("seed", _) => options with { Seed = Integer(name, text) },
            _ => throw new UnreachableException($"The flag '{name}' is listed but not read."),
        };
}
