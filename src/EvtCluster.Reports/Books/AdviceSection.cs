using EvtCluster.Extremes.Backtesting;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>The δ that the data asks for, and why.</summary>
public static class AdviceSection
{
    public static Html Of(CalibrationResult calibration, string unit) => Page.Section(
        "Recommended δ",
        OfBall(calibration.Renyi),
        StressSection.Advice(calibration.Adversaries, unit).ToHtml(),
        Warnings(calibration.Warnings));

    public static Html OfBall(RenyiAdvice? advice)
    {
        var radius = advice?.Delta is { } delta ? Plain(delta) : "none";
        return advice is null
            ? Html.Empty
            : Html.Of($"<p><b>Recommended Rényi δ: {radius}.</b> {Page.Worded(advice.Reason)}</p>");
    }
}
