using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Reports;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Experiments.Kuiper;

internal sealed class MixtureExperiment : IExperiment
{
    private const int Observations = 10_000, TruthBatches = 10, DrawsPerBatch = 200_000;
    private static readonly Gev Margin = new(1, 1, 0.2);
    private static readonly double[] Deltas = [0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1];

    public string Name => "kuiper-figure-4";

    public string Title => "Kuiper et al., Figure 4: the three adversaries on two logistic mixtures";

    public Findings Run(ExperimentSetting setting)
    {
        var random = new SeededRandom(setting.Seed);
        List<ErrorCurves> curves = [];
        List<object?[]> truths = [];
        foreach (var mixture in LogisticMixture.Both)
        {
            var model = new JointModel(
                ["first", "second"], [Margin, Margin], mixture.Fit(Observations, random, setting));
            double[] batches = [.. Enumerable.Range(0, TruthBatches)
                .Select(_ => TrueShortfall(mixture.Law, random, setting.Cancellation))];
            truths.Add([mixture.Name, batches.Mean(), batches.StandardDeviation() / Math.Sqrt(TruthBatches)]);
            curves.Add(new ErrorCurves($"The {mixture.Name} mixture", model, batches.Mean(), Deltas, setting));
        }

        return new Findings(
            $"{LogisticMixture.Description} A dMNN is fitted to {Observations:N0} draws, and each adversary raises the "
            + $"{Figures.Percent(ErrorCurves.Level)} ES of the sum. The margins are known, and are GEV(1, 1, 0.2): "
            + "on the paper's unit "
            + "Fréchet margins the ES is infinite.",
            [
                ErrorCurves.Flatness(curves),
                .. curves.Select(curve => curve.Table()),
                new("The true ES", ["mixture", "ES", "standard error"], truths),
            ],
            [.. curves.Select(curve => curve.Chart())]);
    }

    // The margins' own ES are known, and their errors on the same draws take out most of the noise.
    private static double TrueShortfall(LawMixture law, SeededRandom random, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (level, rows) = (Level.Of(ErrorCurves.Level), new double[2 * DrawsPerBatch]);
        law.Sample(random, rows);
        var losses = Array.ConvertAll(rows, frechet => Margin.FromGumbel(Math.Log(frechet)));
        return StressLoss.Empirical([.. losses.Chunk(2).Select(pair => pair.Sum())], level)
            - (2 * (StressLoss.Empirical(losses, level) - Margin.ExpectedShortfall(level)));
    }
}
