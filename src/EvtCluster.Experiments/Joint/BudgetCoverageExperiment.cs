using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Experiments.Joint;

internal sealed class BudgetCoverageExperiment : IExperiment
{
    private static readonly Level Level = Level.Of(0.95);

    public string Name => "budget-coverage";

    public string Title => "How often a calibrated adversary covers the true stress ES of a simulated book";

    public int? Repetitions => 200;

    public Findings Run(ExperimentSetting setting) => new(
        "Books of three positions and 2,500 days, with a common factor and Student t shocks. The volatilities are "
        + "constant, or follow GARCH(1,1). The truth is the 95% ES of the next 5 days' stress loss, simulated from the "
        + "book's true state. Every adversary's budget is set to reach the same bound, so one is calibrated.",
        [
            new(
                "The worst case at the calibrated budget",
                [
                    "Book",
                    "Model",
                    "With a δ, %",
                    "Model covers, %",
                    "Worst case covers, %",
                    "Median ratio to the truth",
                ],
                [
                    Row(new SimulatedBook(Degrees: 8, IsGarch: false), filter: false, setting),
                    Row(new SimulatedBook(Degrees: 3, IsGarch: false), filter: false, setting),
                    Row(new SimulatedBook(Degrees: 4, IsGarch: false), filter: true, setting),
                    Row(new SimulatedBook(Degrees: 5, IsGarch: true), filter: true, setting),
                ]),
        ],
        []);

    private static object?[] Row(SimulatedBook book, bool filter, ExperimentSetting setting)
    {
        var random = new SeededRandom(setting.Seed);
        var options = new CalibrationOptions
        {
            Backtest = new() { Refit = int.MaxValue },
            Adversaries = [Adversary.Unconstrained],
            Filter = filter,
            Seed = setting.Seed,
        };
        double? constant = book.IsGarch ? null : book.Shortfall(SimulatedBook.Calm(), Level, 2_000_000, random);
        List<(double Nominal, double Worst)> ratios = [];
        for (var repetition = 0; repetition < setting.Repetitions; repetition++)
        {
            var variances = SimulatedBook.Calm();
            var advice = Calibration.Run(
                book.Losses(variances, 2500, random), options, setting.Cancellation).Adversaries[0];
            var truth = constant ?? book.Shortfall(variances, Level, 20_000, random);
            ratios.AddRange(advice is { Nominal: { } own, Value: { } worst } ? [(own / truth, worst / truth)] : []);
        }

        return
        [
            $"t with {book.Degrees} degrees, {(book.IsGarch ? "GARCH" : "constant")}",
            filter ? "filtered" : "long-run",
            100.0 * ratios.Count / setting.Repetitions,
            100.0 * ratios.Count(ratio => ratio.Nominal >= 1) / ratios.Count,
            100.0 * ratios.Count(ratio => ratio.Worst >= 1) / ratios.Count,
            ratios.Select(ratio => ratio.Worst).Median(),
        ];
    }
}
