using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Experiments.Joint;

internal sealed class CalibrationCoverageExperiment : IExperiment
{
    private const int Window = 1000, Days = 2500, HeldOutBlocks = 260, FreshWindows = 300;

    public string Name => "calibration-coverage";

    public string Title => "How often the two rules of evt calibrate keep their 95% promise";

    public int? Repetitions => 400;

    public Findings Run(ExperimentSetting setting) => new(
        "Independent losses from known laws. "
        + "The Rényi rule sees 2,500 days and covers if, with its δ, the 99% VaR of a "
        + "fresh 1,000-day window is truly breached on at most 1% of days. The adversaries' rule rests on an upper "
        + "bound for the 95% ES of 260 blocks.",
        [
            new("The recommended Rényi δ",
                [
                    "Law",
                    "With a δ, %",
                    "Of those, covering, %",
                    "Standard error, %",
                    "Median δ",
                    "Median true breach rate, %",
                ],
                [
                    RenyiRow("Normal", random => random.NextNormal(), loss => Normal.CDF(0, 1, -loss), setting),
                    RenyiRow("Student t, 4 degrees", StudentDraw, loss => StudentT.CDF(0, 1, 4, -loss), setting),
                    RenyiRow(
                        "Lognormal",
                        random => Math.Exp(random.NextNormal()),
                        loss => Normal.CDF(0, 1, -Math.Log(loss)),
                        setting),
                ]),
            new("The upper bound of the held-out ES",
                ["GEV shape", "Covering, %", "Standard error, %", "Median ratio to the true ES"],
                [BoundRow(0, setting), BoundRow(0.15, setting), BoundRow(0.3, setting)]),
        ],
        []);

    private static double StudentDraw(SeededRandom random) =>
        random.NextNormal() / Math.Sqrt((random.NextExponential() + random.NextExponential()) / 2);

    private static object?[] RenyiRow(
        string name, Func<SeededRandom, double> draw, Func<double, double> survival, ExperimentSetting setting)
    {
        var (random, level, options) =
            (new SeededRandom(setting.Seed), Level.Of(0.99), new CalibrationOptions { Adversaries = [] });
        double[] Sample(int count) => [.. Enumerable.Range(0, count).Select(_ => draw(random))];
        LossLaw[] fresh =
        [
            .. from window in Enumerable.Range(0, FreshWindows).Select(_ => Sample(Window))
               select LossLaw.Of(
                   window,
                   GpdFitter.Fit(window, Exceedances.Threshold(window, Exceedances.DefaultQuantile)).Distribution),
        ];
        double[] deltas =
        [
            .. Enumerable.Range(0, setting.Repetitions)
                .Select(_ => Calibration.Run(
                    new PositionLosses([name], [new(Sample(Days))]), options, setting.Cancellation).Renyi.Delta)
                .OfType<double>(),
        ];
        double[] rates =
        [
            .. from delta in deltas
               let logTail = new RenyiBall(options.Order, delta).ReferenceLogTail(level)
               select fresh.Average(law => survival(law.LogTailQuantile(logTail))),
        ];
        var (share, error) = Percent(rates.Count(rate => rate <= level.Tail), rates.Length);
        return [name, 100.0 * deltas.Length / setting.Repetitions, share, error, deltas.Median(), 100 * rates.Median()];
    }

    private static object?[] BoundRow(double shape, ExperimentSetting setting)
    {
        var (law, level, random) = (new Gev(0, 1, shape), Level.Of(0.95), new SeededRandom(setting.Seed));
        double[] ratios =
        [
            .. from repetition in Enumerable.Range(0, setting.Repetitions)
               let blocks = Enumerable.Range(0, HeldOutBlocks).Select(_ => law.Sample(random)).ToArray()
               select HeldOutShortfall.Of(
                   blocks, level, 0.95, repetition, setting.Cancellation).UpperBound / law.ExpectedShortfall(level),
        ];
        var (share, error) = Percent(ratios.Count(ratio => ratio >= 1), ratios.Length);
        return [Reports.Figures.Plain(shape), share, error, ratios.Median()];
    }

    private static (double Share, double Error) Percent(double hits, double tries) =>
        (100 * hits / tries, 100 * Math.Sqrt(hits * (tries - hits) / tries) / tries);
}
