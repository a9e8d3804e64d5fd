using System.Text.Json;
using CsCheck;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Dependence.Fitting;
using EvtCluster.Extremes.Margins;
using static EvtCluster.Extremes.Tests.Dependence.Examples;

namespace EvtCluster.Extremes.Tests.Dependence;

public sealed class FitTests
{
    private static readonly JointFitOptions Maxima = new() { Block = BlockSize.Rows(1) };

    [Theory]
    [InlineData(PickandsMethod.Pickands)]
    [InlineData(PickandsMethod.Cfg)]
    [InlineData(PickandsMethod.Bdv)]
    public void The_classical_estimators_are_consistent_and_exact_for_one_asset(PickandsMethod method)
    {
        var data = new PickandsEstimates(Columns(Draw(OnFrechet(Asymmetric), 20_000)));
        AssertRelative(Asymmetric.Exponent([2, 3, 1]), data.Exponent(method, [2, 3, 1]), 0.01);
        AssertRelative(4, data.Exponent(method, [0, 4, 0]), 1e-12);
    }

    [Fact]
    public void The_training_target_for_a_pair_is_the_CFG_estimate()
    {
        var data = new PickandsEstimates(Columns(Draw(MixedShapes, 101)));
        var target = new DataTargets(data, 1).At(new Direction([2, 0], [3, 1], [MathF.Log(3), 0]));
        AssertRelative(data.Exponent(PickandsMethod.Cfg, [1, 0, 3]), target, 1e-5);
    }

    [Fact]
    public void The_hand_derived_gradient_matches_finite_differences()
    {
        const int Width = 20;
        const float Target = 2.5f;
        double[] point = [1.1, 0, 0.9, 1];
        var trainer = new DmnnTrainer(4, Width, 0.2f, 1);
        trainer.Accumulate(new Direction([3, 0, 2], [1, 1.1f, 0.9f], []), Target);
        double Loss(int atom, int column, double change)
        {
            var atoms = Array.ConvertAll(trainer.Atoms(), row => row.ToRow(4));
            atoms[atom == Width ? Width + column : atom][column] += change;
            var exponent = atoms.Sum(row => row.Zip(point, (share, x) => share * x).Max());
            return (exponent / Target) - Math.Log(exponent);
        }

        for (var atom = 0; atom <= Width; atom++)
        {
            Assert.All([0, 1, 2, 3], k =>
                Assert.Equal((Loss(atom, k, 1e-7) - Loss(atom, k, -1e-7)) / 2e-7, trainer.Slope(atom, k), 1e-5));
        }
    }

    [Theory]
    [InlineData(2, 0.25, 8)]
    [InlineData(10, 0.5, 8)]
    [InlineData(256, 0.75, 1)]
    public void The_default_estimator_is_as_accurate_as_CFG(int dimension, double alpha, int repetitions)
    {
        var (law, random) = (new LogisticLaw(dimension, alpha), new SeededRandom(4));
        double fitted = 0, cfg = 0;
        for (var seed = 0; seed < repetitions; seed++)
        {
            var data = new PickandsEstimates(Columns(Draw(OnFrechet(law), 100, seed: seed)));
            var model = JointFitter.FitDependence(data, Maxima).Law;
            for (var i = 0; i < 50; i++)
            {
                double[] x = [.. Enumerable.Range(0, dimension).Select(_ => random.NextExponential())];
                fitted += Math.Pow((model.Exponent(x) - law.Exponent(x)) / x.Sum(), 2);
                cfg += Math.Pow((data.Exponent(PickandsMethod.Cfg, x) - law.Exponent(x)) / x.Sum(), 2);
            }
        }

        Assert.InRange(fitted / cfg, 0, 1.1);
    }

    [Fact]
    public void A_fit_recovers_margins_and_pairs_and_repeats_for_a_seed()
    {
        var rows = Draw(MixedShapes, 4000);
        var fit = JointFitter.Fit(Book(rows), Maxima);
        Assert.All(fit.Model.Margins.Zip(MixedShapes.Margins), pair =>
            Assert.Equal(pair.Second.Shape, pair.First.Shape, 0.04));
        Assert.All(
            PairMatrix.Pairs(3),
            pair => Assert.Equal(
                MixedShapes.TailDependence()[pair.First][pair.Second],
                fit.Model.TailDependence()[pair.First][pair.Second],
                0.03));
        Assert.Equal(rows.Select(row => row.Sum()), fit.StressLosses);
        Assert.Empty(fit.Warnings);

        var json = JsonSerializer.Serialize(fit, EvtJson.Options);
        var again = JointFitter.FitDependence(new PickandsEstimates(Columns(rows)), Maxima).Law;
        Assert.Equal(again.ToRowMajor(), fit.Model.AtomLaw.ToRowMajor());
        Assert.Equal(
            json,
            JsonSerializer.Serialize(JsonSerializer.Deserialize<JointFit>(json, EvtJson.Options), EvtJson.Options));
    }

    [Fact]
    public void Any_ranks_give_a_valid_law()
    {
        var (tables, random) = (Gen.Int[0, 5].Select(value => (double)value).Array[12].Array[2, 6], new PCG(1, 1));
        for (var width = 1; width <= 33; width++)
        {
            var columns = tables.Generate(random, null, out _);
            var law = JointFitter.FitDependence(
                new PickandsEstimates(columns), new JointFitOptions { Steps = 20, Width = width }).Law;
            Assert.All(law.ToRowMajor(), share => Assert.InRange(share, 0, 1));
            Assert.All(
                columns.Index(), column => Assert.Equal(1, law.Subset([column.Index]).ExtremalCoefficient(), 1e-12));
        }
    }

    [Fact]
    public void Identical_and_opposite_positions_are_completely_dependent_and_independent()
    {
        var fit = JointFitter.Fit(
            Book([.. Draw(MixedShapes, 300).Select(row => new[] { row[1], 2 * row[1], -row[1] })]), Maxima);
        Assert.Equal(1, fit.Model.TailDependence()[0][1], 0.01);
        Assert.Equal(0, fit.Model.TailDependence()[0][2], 0.01);
    }

    [Fact]
    public void One_position_in_undated_rows_takes_blocks_of_five()
    {
        var fit = JointFitter.Fit(Book([.. Draw(MixedShapes, 100).Select(row => row[..1])]), new JointFitOptions());
        Assert.Equal((20, BlockSize.Rows(5), 1), (fit.Blocks, fit.Block, fit.Model.AtomCount));
        Assert.Equal("few-blocks", Assert.Single(fit.Warnings).Code);
    }

    [Fact]
    public void More_assets_than_the_blocks_can_resolve_are_warned_of()
    {
        var fit = JointFitter.Fit(Book(Draw(OnFrechet(new LogisticLaw(60, 1)), 60)), Maxima with { Steps = 10 });
        Assert.Contains(fit.Warnings, warning => warning.Code == "dependence-overstated");
        Assert.Single(fit.Warnings, warning => warning.Code == "infinite-mean");
    }

    [Fact]
    public void Unusable_data_and_options_are_refused_with_the_cause()
    {
        static string Refusal(double[][] rows, JointFitOptions options) =>
            Assert.Throws<InputException>(() => JointFitter.Fit(Book(rows), options)).Message;

        var rows = Draw(MixedShapes, 40);
        Assert.Contains("30 rows make 6 blocks", Refusal(rows[..30], new()), StringComparison.Ordinal);
        Assert.Contains(
            "'x1' cannot be", Refusal([.. rows.Select(row => new[] { row[0], 1 })], Maxima), StringComparison.Ordinal);
        Assert.Contains("Torch", Refusal(rows, Maxima with { Layers = 2 }), StringComparison.Ordinal);
        Assert.Contains("`width` is 0", Refusal(rows, Maxima with { Width = 0 }), StringComparison.Ordinal);
        Assert.Contains("`distil`", Refusal(rows, Maxima with { Distil = true }), StringComparison.Ordinal);
        Assert.Throws<OperationCanceledException>(() =>
            JointFitter.Fit(Book(rows), Maxima, null, new CancellationToken(true)));
    }

    private static PositionLosses Book(double[][] rows) =>
        new(rows[0].Select((_, k) => $"x{k}"), Columns(rows).Select(column => new LossSeries(column)));
}
