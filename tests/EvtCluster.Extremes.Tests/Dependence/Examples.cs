using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Tests.Dependence;

internal static class Examples
{
    public static Gev UnitFrechet { get; } = new(1, 1, 1);

    public static JointModel ThreeAssets { get; } = JointModel.Parse(
        File.ReadAllText(Repository.Sample("three-asset-model.json")));

    public static JointModel Sectors { get; } = JointModel.Parse(
        File.ReadAllText(Repository.Sample("sector-model.json")));

    /// <summary>A heavy, a Gumbel and a bounded margin, with every atom touching every asset.</summary>
    public static JointModel MixedShapes { get; } = new(
        ["a", "b", "c"],
        [new Gev(2, 1, 0.2), new Gev(1, 2, 0), new Gev(0, 3, -0.1)],
        [[0.6, 0.1, 0.2], [0.3, 0.5, 0.1], [0.1, 0.4, 0.7]]);

    public static LogisticLaw Asymmetric { get; } = new(
        [new LogisticTerm(0.3, [0.7, 0.4, 0]), new LogisticTerm(0.8, [0.3, 0.6, 1])]);

    public static JointModel OnFrechet(DependenceLaw law) =>
        new(
            Enumerable.Range(0, law.Dimension).Select(k => $"x{k}"),
            Enumerable.Repeat(UnitFrechet, law.Dimension),
            law);

    public static double[][] Draw(JointModel model, int count, double blocks = 1, int seed = 7)
    {
        var rows = new double[count * model.Dimension];
        model.Sample(new SeededRandom(seed), rows, blocks);
        return [.. rows.Chunk(model.Dimension)];
    }

    public static double[][] Columns(double[][] rows) =>
        [.. rows[0].Select((_, k) => Array.ConvertAll(rows, row => row[k]))];

    public static JointProbabilityResult Ask(JointModel model, string flags) => JointProbability.Of(
        model,
        JointQuery.Parse(flags.Split(' ').Chunk(2).ToDictionary(flag => flag[0].TrimStart('-'), flag => flag[1])));

    /// <summary>
    /// One block's events with a radius above the least, straight from the definition of the point process.
    /// </summary>
    public static IEnumerable<double[]> Events(JointModel model, double leastRadius, SeededRandom random)
    {
        foreach (var atom in model.AtomLaw.Rows())
        {
            for (var arrival = random.NextExponential(); 1 / arrival > leastRadius; arrival += random.NextExponential())
            {
                yield return [.. atom.Select((share, k) => model.Margins[k].Quantile(Math.Exp(-arrival / share)))];
            }
        }
    }

    public static void AssertRelative(double expected, double? actual, double tolerance) =>
        Assert.Equal(expected, actual!.Value, tolerance * Math.Abs(expected));

    /// <summary>Within four standard errors.</summary>
    public static void AssertFrequency(
        double? probability, IReadOnlyCollection<double[]> rows, Func<double[], bool> happened)
    {
        var chance = probability!.Value;
        Assert.Equal(
            chance, (double)rows.Count(happened) / rows.Count, 4 * Math.Sqrt(chance * (1 - chance) / rows.Count));
    }
}
