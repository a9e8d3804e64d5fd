using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;

namespace EvtCluster.Experiments.Hasan;

/// <summary>Estimators compared on draws from a known logistic law.</summary>
internal sealed record LogisticStudy(bool Symmetric, int Dimension, double Alpha, int Blocks)
{
    public const string AsymmetricLaw =
        "The paper does not give its asymmetric weights; "
        + "here each asset gives from 30% to 90% of its weight to one logistic term, "
        + "and the rest to a term of its own.";

    public static IReadOnlyList<string> Estimators { get; } = ["Pickands", "CFG", "BDV", "dMNN"];

    public static IReadOnlyList<bool> Symmetries { get; } = [true, false];

    public LogisticLaw Law { get; } = Symmetric ? new LogisticLaw(Dimension, Alpha) : Asymmetric(Dimension, Alpha);

    public string Family => Symmetric ? "symmetric" : "asymmetric";

    /// <summary>The estimates of ℓ, in the order of <see cref="Estimators"/>.</summary>
    public static Func<double[], double>[] Estimates(PickandsEstimates data, DependenceLaw fitted) =>
        [
            .. Enum.GetValues<PickandsMethod>()
            .Select(method => (Func<double[], double>)(x => data.Exponent(method, x))),
            x => fitted.Exponent(x),
        ];

    public static AtomLaw Dmnn(PickandsEstimates data, ExperimentSetting setting) =>
        JointFitter.FitDependence(data, new JointFitOptions { Seed = setting.Seed }, null, setting.Cancellation).Law;

    public static Html Chart(
        string title, string xLabel, IReadOnlyList<string> names, IReadOnlyList<(double X, double[] Errors)> rows) =>
        names.Index().Aggregate(
            new Chart(title, xLabel, "Mean squared error") { LogY = true },
            (chart, name) =>
                chart.Line(name.Item, rows.Select(row => (row.X, row.Errors[name.Index])), dotted: true)).ToHtml();

    /// <summary>
    /// Each family by alpha at one dimension, and by dimension at alpha 0.5, as the paper's Figures 4 and 6 are laid
    /// out.
    /// </summary>
    public static Findings Panels(
        string summary,
        IReadOnlyList<string> names,
        LogisticStudy centre,
        double[] alphas,
        int[] dimensions,
        Func<LogisticStudy, double[]> measure)
    {
        List<Html> charts = [];
        Dictionary<(bool, int, double), double[]> measured = [];
        List<object?[]> rows = [];
        foreach (var symmetric in Symmetries)
        {
            double[] Errors(int dimension, double alpha)
            {
                if (!measured.TryGetValue((symmetric, dimension, alpha), out var errors))
                {
                    var study = new LogisticStudy(symmetric, dimension, alpha, centre.Blocks);
                    measured[(symmetric, dimension, alpha)] = errors = measure(study);
                    rows.Add([study.Family, dimension, Figures.Plain(alpha), .. errors.Cast<object>()]);
                }

                return errors;
            }

            var family = symmetric ? "Symmetric" : "Asymmetric";
            var byAlpha = Array.ConvertAll(alphas, alpha => (alpha, Errors(centre.Dimension, alpha)));
            var byDimension = Array.ConvertAll(dimensions, count => ((double)count, Errors(count, centre.Alpha)));
            charts.Add(Chart($"{family}, {centre.Dimension} assets", "alpha", names, byAlpha));
            charts.Add(Chart($"{family}, alpha {Figures.Plain(centre.Alpha)}", "Assets", names, byDimension));
        }

        var table = new FindingsTable(
            "Mean squared error of the Pickands function", ["law", "assets", "alpha", .. names], rows);
        return new Findings(summary, [table], charts);
    }

    public PickandsEstimates Draw(DependenceLaw law, SeededRandom random)
    {
        var rows = new double[Blocks * Dimension];
        law.Sample(random, rows);
        return new PickandsEstimates(
            [.. Enumerable.Range(0, Dimension)
                .Select(k => Enumerable.Range(0, Blocks).Select(i => rows[(i * Dimension) + k]).ToArray())]);
    }

    /// <summary>The means, over independent repetitions, of the figures that one repetition gives.</summary>
    public double[] Average(ExperimentSetting setting, Func<SeededRandom, double[]> repetition)
    {
        var stream = ((((Dimension * 10_000L) + Blocks) * 1000) + (long)(100 * Alpha)) * 1_000_000;
        var runs = Enumerable.Range(0, setting.Repetitions)
            .Select(run => repetition(new SeededRandom(setting.Seed, stream + run)))
            .ToArray();
        return [.. runs[0].Select((_, figure) => runs.Average(run => run[figure]))];
    }

    /// <summary>Each estimate's mean squared error at the same uniform points of the simplex.</summary>
    public double[] PickandsErrors(IEnumerable<Func<double[], double>> estimates, int count, SeededRandom random)
    {
        double[][] points =
            [.. Enumerable.Range(0, count)
                .Select(_ => Enumerable.Range(0, Dimension).Select(_ => random.NextExponential()).ToArray())];
        double[] exact = [.. points.Select(point => Law.Exponent(point))];
        return [.. estimates.Select(
            estimate =>
                points.Select((point, i) => Math.Pow((estimate(point) - exact[i]) / point.Sum(), 2)).Average())];
    }

    /// <summary>The errors of <see cref="Estimators"/> in the Pickands function.</summary>
    public double[] EstimatorErrors(ExperimentSetting setting, int points) => Average(setting, random =>
    {
        var data = Draw(Law, random);
        return PickandsErrors(Estimates(data, Dmnn(data, setting)), points, random);
    });

    private static LogisticLaw Asymmetric(int dimension, double alpha)
    {
        double[] shared = [.. Enumerable.Range(0, dimension).Select(k => 0.3 + (0.6 * k / (dimension - 1)))];
        return new LogisticLaw(
            [new LogisticTerm(alpha, shared), new LogisticTerm(1, [.. shared.Select(weight => 1 - weight)])]);
    }
}
