using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Volatility;
using static System.FormattableString;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports;

/// <summary>What a model fitted, as named facts.</summary>
internal static class FitFacts
{
    /// <param name="observations">The number of losses read.</param>
    public static IEnumerable<(string Name, string Value)> Of(
        LossModel model, TailFit fit, GarchFit? volatility, int observations)
    {
        yield return ("Model", $"{model.Name}: {model.Words}");
        foreach (var fact in volatility is null ? [] : OfVolatility(volatility))
        {
            yield return fact;
        }

        if (Law(fit) is { } law)
        {
            yield return ("Law", law);
        }

        yield return ("Fitted to", Fitted(model, fit, observations));
        if (fit.GoodnessOfFit is { } test)
        {
            yield return ("Test of fit", Invariant($"Anderson-Darling {test.Statistic:0.00}, p = {test.PValue:G2}"));
        }

        if (fit.Peaks is { ExtremalIndex: { } index } peaks)
        {
            var caution = index < 0.7 && peaks.Clusters is null
                ? "; the intervals assume 1, and may be too narrow"
                : "";
            yield return (
                "Extremal index", Invariant($"{index:0.00} (a mean cluster has {1 / index:0.0} exceedances){caution}"));
        }
    }

    public static string BlockName(BlockSize block) =>
        block.RowCount switch { null => $"a {block}", 1 => "1 row", _ => $"{block} rows" };

    private static IEnumerable<(string Name, string Value)> OfVolatility(GarchFit volatility)
    {
        var garch = volatility.Parameters;
        var (name, gamma) = volatility.Asymmetric ? ("GJR-GARCH", $", γ {Amount(garch.Gamma)}") : ("GARCH", "");
        yield return (
            "Volatility",
            $"{name}(1,1): ω {Amount(garch.Omega)}, α {Amount(garch.Alpha)}, β {Amount(garch.Beta)}{gamma}");
        if (volatility.Blend is { } blend)
        {
            yield return (
                "Blend", $"the mean of GARCH's {Amount(blend.Garch)} and a smoothed {Amount(blend.Smoothed)}");
        }

        yield return (
            "Next loss",
            $"mean {Amount(volatility.NextMean)}, volatility {Amount(volatility.NextVolatility)} "
                + $"(long run {Amount(garch.LongRunVolatility)}); the intervals take these as known");
    }

    private static string? Law(TailFit fit)
    {
        var method = fit.Method switch
        {
            FitMethod.Mle => "maximum likelihood",
            FitMethod.Pwm => "weighted moments",
            FitMethod.LMoments => "L-moments",
            var other => other.ToString(),
        };
        return fit switch
        {
            { Maxima: not null } => $"GEV law, by {method}",
            { Peaks.UnshrunkShape: { } own } =>
                Invariant(
                    $"generalised Pareto tail, its shape shrunk from the data's {own:0.000} to {fit.Shape:0.000}"),
            { Peaks: not null } => $"generalised Pareto tail, by {method}",
            _ => null,
        };
    }

    private static string Fitted(LossModel model, TailFit fit, int observations)
    {
        if (fit.Peaks is { } peaks)
        {
            var (values, latest) =
                (model.IsConditional ? "residuals" : "losses", fit.Window < observations ? "the latest " : "");
            return Invariant($"{peaks.Exceedances:N0} of {latest}{fit.Window ?? observations:N0} {values} ")
                + $"above {Amount(peaks.Distribution.Location)}"
                + (peaks.Clusters is { } clusters ? Invariant($", as the peaks of {clusters:N0} clusters") : "");
        }

        if (fit.Maxima is { } maxima && model is GevModel { Block: var block })
        {
            var dropped = maxima.ShortBlocks + maxima.EmptyBlocks > 0
                ? $"; {maxima.ShortBlocks} short and {maxima.EmptyBlocks} empty dropped"
                : "";
            return Invariant(
                $"the maxima of {maxima.Blocks:N0} blocks ({BlockName(block)}) in {observations:N0} losses{dropped}");
        }

        return Invariant($"all {observations:N0} losses, each equally likely");
    }
}
