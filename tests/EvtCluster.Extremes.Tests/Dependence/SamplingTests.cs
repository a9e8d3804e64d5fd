using System.Globalization;
using EvtCluster.Extremes.Dependence;
using static EvtCluster.Extremes.Tests.Dependence.Examples;

namespace EvtCluster.Extremes.Tests.Dependence;

public sealed class SamplingTests
{
    private static readonly Dictionary<string, JointModel> Models = new()
    {
        ["atoms"] = ThreeAssets,
        ["mixed shapes"] = MixedShapes,
        ["logistic"] = OnFrechet(new LogisticLaw(3, 0.6)),
        ["nearly complete dependence"] = OnFrechet(new LogisticLaw(3, 0.002)),
        ["independence"] = OnFrechet(new LogisticLaw(3, 1)),
        ["asymmetric"] = OnFrechet(Asymmetric),
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Margins_pass_a_Kolmogorov_Smirnov_test(string name)
    {
        const int Count = 20_000;
        foreach (var (column, margin) in Columns(Draw(Models[name], Count)).Zip(Models[name].Margins))
        {
            var distance = column.Order().Select((value, i) => Math.Abs(margin.Cdf(value) - ((i + 0.5) / Count))).Max();
            Assert.InRange(distance * Math.Sqrt(Count), 0, 1.95);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_maximum_of_five_blocks_has_the_law_of_one_draw_over_five_blocks(string name)
    {
        var model = Models[name];
        double[][] maxima =
            [.. Draw(model, 100_000).Chunk(5).Select(rows => Array.ConvertAll(Columns(rows), column => column.Max()))];
        var direct = Draw(model, 20_000, blocks: 5, seed: 8);
        foreach (var levels in new double[][] { [0.9, 0.9, 0.9], [0.8, 0.97, 0.9], [0.99, 0.7, 0.95] })
        {
            double[] bounds = [.. levels.Select((level, k) => model.Margins[k].Quantile(level))];
            var cdf = Math.Pow(Ask(model, $"--below {string.Join(',', bounds)}").Probability!.Value, 5);
            AssertFrequency(cdf, maxima, row => row.Zip(bounds).All(cell => cell.First <= cell.Second));
            AssertFrequency(cdf, direct, row => row.Zip(bounds).All(cell => cell.First <= cell.Second));
        }
    }

    [Theory]
    [InlineData("atoms")]
    [InlineData("mixed shapes")]
    [InlineData("logistic")]
    [InlineData("asymmetric")]
    public void A_million_draws_match_the_closed_forms(string name)
    {
        var model = Models[name];
        var rows = Draw(model, 1_000_000);
        AssertFrequency(Ask(model, "--below 6,7,8").Probability, rows, x => x[0] <= 6 && x[1] <= 7 && x[2] <= 8);
        AssertFrequency(Ask(model, "--any 9,7,12").Probability, rows, x => x[0] > 9 || x[1] > 7 || x[2] > 12);
        AssertFrequency(Ask(model, "--all 6,7,8").Probability, rows, x => x[0] > 6 && x[1] > 7 && x[2] > 8);

        var (a, b, c) = (model.Names[0], model.Names[1], model.Names[2]);
        var given = Array.FindAll(rows, x => x[0] > 4 && x[1] > 3);
        AssertFrequency(
            Ask(model, $"--all {c}=8,{a}=6,{b}=1 --given {a}=4,{b}=3").Probability, given, x => x[2] > 8 && x[0] > 6);
        AssertFrequency(
            Ask(model, $"--below 9,7,8 --given {a}=4,{b}=3").Probability,
            given,
            x => x[0] <= 9 && x[1] <= 7 && x[2] <= 8);
        AssertFrequency(
            Ask(model, $"--any {b}=9,{c}=8 --given {a}=4,{b}=3").Probability, given, x => x[1] > 9 || x[2] > 8);
    }

    [Fact]
    public void A_mixture_has_the_weighted_sum_of_its_parts_CDFs()
    {
        var mixture = new LawMixture([new LogisticLaw(2, 0.5), new LogisticLaw(2, 1)], [0.3, 0.7]);
        var rows = new double[100_000];
        mixture.Sample(new SeededRandom(3), rows);
        var cdf = (0.3 * Math.Exp(-Math.Sqrt(2))) + (0.7 * Math.Exp(-2));
        Assert.Equal(cdf, mixture.Cdf([1, 1]), 1e-15);
        AssertFrequency(cdf, [.. rows.Chunk(2)], x => x[0] <= 1 && x[1] <= 1);
    }

    [Fact]
    public void Scenarios_are_the_seeds_draws_and_a_longer_file_extends_a_shorter_one()
    {
        var model = new JointModel(["=a", "b,c", "d"], MixedShapes.Margins, MixedShapes.Dependence);
        string Csv(int count)
        {
            using var text = new StringWriter();
            Scenarios.WriteCsv(model, count, 4, 7, text);
            return text.ToString();
        }

        var lines = Csv(300).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal("'=a,\"b,c\",d", lines[0]);
        Assert.Equal(
            Draw(model, 300, blocks: 4).SelectMany(row => row),
            lines[1..].SelectMany(line => line.Split(','))
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            (drawn, written) => Math.Abs(drawn - written) < 1e-12);
        Assert.StartsWith(Csv(10), Csv(300), StringComparison.Ordinal);
    }

    [Fact]
    public void Resizing_a_position_scales_its_draws()
    {
        var (before, after) = (Draw(MixedShapes, 1)[0], Draw(MixedShapes.Resize([2, 1, 0.5]), 1)[0]);
        Assert.Equal([2 * before[0], before[1], before[2] / 2], after);
        Assert.Throws<InputException>(() => MixedShapes.Resize([1, -1, 1]));
    }
}
