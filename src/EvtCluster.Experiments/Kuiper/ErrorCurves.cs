using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;

namespace EvtCluster.Experiments.Kuiper;

/// <summary>
/// Each adversary's ES less the true one, against the budget: the picture of Kuiper et al.'s Figures 4 and 6.
/// </summary>
internal sealed class ErrorCurves
{
    public const double Level = 0.95;

    private static readonly Adversary[] Adversaries = Enum.GetValues<Adversary>();

    private readonly string title;
    private readonly double truth;
    private readonly double[] deltas;
    private readonly ILookup<Adversary, StressCell> cells;

    /// <exception cref="InputException">The model's ES is infinite.</exception>
    public ErrorCurves(string title, JointModel model, double truth, double[] deltas, ExperimentSetting setting)
    {
        (this.title, this.truth, this.deltas) = (title, truth, deltas);
        var requests = Adversaries.SelectMany(adversary =>
            deltas.Select(delta =>
                new StressRequest { Level = Level, Adversary = adversary, Delta = delta, Seed = setting.Seed }));
        var swept = StressGrid.Inherit(
            [.. requests.Select(request =>
                StressTest.Run(model, request, new ManagedEngine(), null, setting.Cancellation).Cell)]);
        cells = swept[0].Value is null
            ? throw new InputException($"{swept[0].Warnings[0].Message} Give data with lighter tails.")
            : swept.ToLookup(cell => cell.Adversary);
    }

    public static FindingsTable Flatness(params IEnumerable<ErrorCurves> curves) => new(
        "How far the error moves from the least budget to the largest, in percent of the true ES",
        ["case", .. Adversaries.Select(OptionText.Name), "constrained is flatter"],
        [
            .. curves.Select(curve => (object?[])
            [
                curve.title,
                .. Adversaries.Select(adversary => (object)curve.Range(adversary)),
                curve.Range(Adversary.MaxStable) < curve.Range(Adversary.Unconstrained) ? "yes" : "no",
            ]),
        ]);

    public FindingsTable Table() => new(
        $"{title}: error in percent of the true ES, {Figures.Amount(truth)}",
        ["δ", .. Adversaries.Select(OptionText.Name), "largest standard error"],
        [
            .. deltas.Select((delta, index) => (object?[])
            [
                Figures.Plain(delta),
                .. Adversaries.Select(adversary => (object)Errors(adversary)[index]),
                Adversaries.Max(adversary => 100 * cells[adversary].ElementAt(index).StandardError / truth),
            ]),
        ]);

    public Html Chart()
    {
        var chart = new Chart(title, "Budget δ, in loss units", "Error, in % of the true ES")
        {
            MaxY = Math.Max(2 * Errors(Adversary.MaxStable)[^1], 0) + 10,
            Note = "Above zero the true ES is covered. The unconstrained line runs off the chart.",
        };
        foreach (var adversary in Adversaries)
        {
            chart.Line(OptionText.Name(adversary), deltas.Zip(Errors(adversary)));
        }

        return chart.Rule("true ES", 0).ToHtml();
    }

    private double[] Errors(Adversary adversary) =>
        [.. cells[adversary].Select(cell => 100 * ((cell.Value!.Value / truth) - 1))];

    private double Range(Adversary adversary) => Errors(adversary)[^1] - Errors(adversary)[0];
}
