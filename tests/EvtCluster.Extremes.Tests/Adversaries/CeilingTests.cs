using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Adversaries.Ceilings;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using static EvtCluster.Extremes.Tests.Adversaries.StressModels;

namespace EvtCluster.Extremes.Tests.Adversaries;

public sealed class CeilingTests
{
    private static readonly Level Level = Level.Of(0.95);

    [Fact]
    public void Fixed_margins_gain_at_most_half_of_what_the_unconstrained_adversary_does()
    {
        var cell = Sectors.Stress(Adversary.FixedMargins, 1e-5).Cell;

        Assert.Equal(cell.Nominal!.Value + (1e-5 / 0.1), cell.Ceiling!.Value, 1e-15);
    }

    // The bound is tried at a corner, where it is a tangent's end, so it should be close as well as above.
    [Theory]
    [InlineData(-0.4, 0.4, 4)]
    [InlineData(0, 0.6, 2)]
    [InlineData(0.2, 0.8, 3)]
    [InlineData(0.2, 0.2, 7)]
    public void A_margins_blended_bound_lies_just_above_plain_simulation(double shape, double blend, int corner)
    {
        var (law, mass) = (new Gev(0, 1, shape), Level.Tail / 4 * Math.Pow(2, corner));
        var (cost, bound) = new BlendedMargin(Level, blend).Corners(shape)[corner];

        var onNewAtom = SimulatedGain(law, blend, [1, 0], [0, mass]);

        Assert.Equal(law.OverBlocks(1 + mass).Mean() - law.Mean(), cost, 1e-12);
        Assert.InRange(bound / onNewAtom, 0.98, 1.15);
        Assert.True(SimulatedGain(law, blend, [0.9, 0.1], [0, mass]) < onNewAtom);
    }

    // A cell's value is held below its ceiling, so only a measurement of our own can show a ceiling that is too low.
    [Fact]
    public void No_trained_model_passes_any_line_of_any_budgets_ceiling()
    {
        var random = new SeededRandom(3);
        for (var trial = 0; trial < 6; trial++)
        {
            var model = RandomModel(random, positions: 2 + trial);
            var adversary = trial % 2 == 0 ? Adversary.FixedMargins : Adversary.MaxStable;
            var outcomes = Array.ConvertAll([0.01, 0.1, 0.5], share => model.Stress(adversary, share * model.Scale));
            var lines = outcomes.SelectMany(outcome => outcome.Cell.CeilingLines).ToArray();
            foreach (var outcome in outcomes)
            {
                var (cell, worst) = (outcome.Cell, outcome.WorstModel!);
                var atoms = AtomTable.Of(worst);
                var proposal = new ImportanceProposal(worst.Margins, atoms, Level);
                var measured = ShortfallEstimator.Estimate(worst.Margins, atoms, Level, proposal, seed: 9, default);

                Assert.Equal(cell.Ceiling!.Value, lines.Min(line => line.At(cell.Delta)), 1e-9);
                Assert.InRange(measured.Value, cell.Nominal!.Value, cell.Ceiling.Value + (4 * measured.StandardError));
            }
        }
    }

    private static JointModel RandomModel(SeededRandom random, int positions)
    {
        var columns = Enumerable.Range(0, positions).ToArray();
        double[] Atom(int _) => Array.ConvertAll(columns, _ => Math.Pow(random.NextUniform(), 4));
        return Of(
            Array.ConvertAll(columns, _ => new Gev(0, random.NextExponential(), (0.9 * random.NextUniform()) - 0.4)),
            ColumnShares.Normalise([.. Enumerable.Range(0, 12).Select(Atom)]));
    }

    // ES(X̃ - θX) - (1 - θ)·ES(X), on the same draws, for a column of two atoms that gains some mass.
    private static double SimulatedGain(Gev law, double blend, double[] atoms, double[] added)
    {
        const int Draws = 200_000;
        var (random, before, after) = (new SeededRandom(1), new double[Draws], new double[Draws]);
        for (var i = 0; i < Draws; i++)
        {
            var (first, second) = (1 / random.NextExponential(), 1 / random.NextExponential());
            var old = law.FromGumbel(Math.Log(Math.Max(atoms[0] * first, atoms[1] * second)));
            var moved = Math.Max((atoms[0] + added[0]) * first, (atoms[1] + added[1]) * second);
            (before[i], after[i]) = ((1 - blend) * old, law.FromGumbel(Math.Log(moved)) - (blend * old));
        }

        return StressLoss.Empirical(after, Level) - StressLoss.Empirical(before, Level);
    }
}
