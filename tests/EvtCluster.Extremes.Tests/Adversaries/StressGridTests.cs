using EvtCluster.Extremes.Adversaries;
using static EvtCluster.Extremes.Tests.Adversaries.StressModels;

namespace EvtCluster.Extremes.Tests.Adversaries;

public sealed class StressGridTests
{
    [Fact]
    public void Each_cell_gets_the_worst_model_within_its_reach()
    {
        var random = new SeededRandom(5);
        StressCell[] cells =
        [
            .. Enumerable.Range(0, 300).Select(_ => new StressCell
            {
                Level = random.NextIndex(2) == 0 ? 0.95 : 0.99,
                Adversary = (Adversary)random.NextIndex(3),
                Delta = random.NextUniform(),
                Value = random.NextIndex(20) == 0 ? null : random.NextUniform(),
                Cost = random.NextUniform(),
            }),
        ];

        var inherited = StressGrid.Inherit(cells);

        Assert.All(cells.Zip(inherited).Where(pair => pair.First.Value is not null), pair =>
        {
            var (own, result) = pair;
            var donor = cells.Where(other =>
                other.Level == own.Level && other.Delta <= own.Delta && other.Adversary <= own.Adversary)
                .MaxBy(other => other.Value)!;
            var origin = ReferenceEquals(donor, own) ? null : donor;
            Assert.Equal(
                own with
                {
                    Value = donor.Value,
                    Cost = donor.Cost,
                    InheritedDelta = origin?.Delta,
                    InheritedAdversary = origin?.Adversary,
                },
                result);
        });
        Assert.Equal(inherited, StressGrid.Inherit(inherited));
    }

    [Fact]
    public void Each_larger_budget_and_each_wider_adversary_gains_without_inheriting()
    {
        double[] deltas = [0, 0.05, 0.2, 0.6];
        var curves = Array.ConvertAll(
            Enum.GetValues<Adversary>(),
            adversary => Array.ConvertAll(deltas, delta => Mixed.Stress(adversary, delta).Cell));
        static void AssertGain(StressCell from, StressCell to) =>
            Assert.True(to.Value > from.Value + (10 * from.StandardError), $"{to} gains nothing on {from}.");

        for (var step = 1; step < deltas.Length; step++)
        {
            Assert.All(curves, curve => AssertGain(curve[step - 1], curve[step]));
            AssertGain(curves[0][step], curves[1][step]);
            AssertGain(curves[1][step], curves[2][step]);
        }
    }

    [Fact]
    public void Trained_and_closed_form_cells_share_one_nominal()
    {
        var closed = StressTest.ClosedForms(
            Mixed, [.. Enum.GetValues<Adversary>().Select(adversary => new StressRequest { Adversary = adversary })]);
        var trained = Mixed.Stress(Adversary.MaxStable, 0.1).Cell;

        Assert.All(closed, cell =>
            Assert.Equal(
                (trained.Nominal, trained.Nominal, trained.Nominal), (cell.Nominal, cell.Value, cell.Ceiling)));
        Assert.Throws<ArgumentException>(() => StressTest.ClosedForms(Mixed, [new StressRequest { Delta = 1 }]));
    }

    [Fact]
    public void Default_budgets_are_round_and_scale_with_the_book()
    {
        Assert.Equal([0, 0.005, 0.02, 0.05, 0.1], StressGrid.DefaultDeltas(Sectors));
        Assert.Equal(
            [0, 5e3, 2e4, 5e4, 1e5], StressGrid.DefaultDeltas(Sectors.Resize([.. Enumerable.Repeat(1e6, 11)])));
    }
}
