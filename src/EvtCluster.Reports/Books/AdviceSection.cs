using EvtCluster.Extremes.Backtesting;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>The δ that the data asks for, and why.</summary>
public static class AdviceSection
{
    public static Html Of(CalibrationResult calibration, string unit) =>
        Page.Section(
            "Recommended δ", OfBall(calibration), OfAdversaries(calibration, unit), Warnings(calibration.Warnings));

    public static Html OfBall(CalibrationResult? calibration) => calibration?.Renyi is { } advice
        ? Html.Of($"<p><b>Recommended Rényi δ: {Budget(advice.Delta)}.</b> {advice.Reason}</p>")
        : Html.Empty;

    public static Html OfAdversaries(CalibrationResult? calibration, string unit) =>
        calibration?.Adversaries is [_, ..] advices
            ? Table(
                ["Adversary", $"Recommended δ, {unit}", "Why"],
                advices.Select(advice => new[]
                {
                    StressSection.Name(advice.Adversary),
                    Budget(advice.Delta),
                    advice.Reason,
                }.Select(Html.Text)),
                style: "words")
            : Html.Empty;

    private static string Budget(double? delta) => delta is { } known ? Plain(known) : "none";
}
