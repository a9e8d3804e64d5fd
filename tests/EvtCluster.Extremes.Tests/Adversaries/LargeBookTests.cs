using System.Text.Json;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;
using static EvtCluster.Extremes.Tests.Adversaries.StressModels;

namespace EvtCluster.Extremes.Tests.Adversaries;

public sealed class LargeBookTests
{
    private const int Positions = 103, Shared = 9;

    // Like a fitted model, except that the last position has no atom of its own and the first has two.
    private static readonly JointModel Book = MakeBook();

    [Fact]
    public void The_diagonal_gives_the_very_maxima_that_every_product_gives()
    {
        var atoms = AtomTable.Of(Book);
        var (sparse, dense) =
            (new LossTile(Book.Margins, atoms).Race, new LossTile(Book.Margins, atoms.Widened()).Race);
        var draws = new ShockDraws(new ImportanceProposal(Book.Margins, atoms, Level.Of(0.99)), 1, DrawStream.Pilot);

        Assert.InRange(atoms.Shared, Shared + 16, Shared + 17);
        Assert.Equal(Book.AtomLaw.ToRowMajor(), atoms.ToRows());
        for (var tile = 0; tile < 50; tile++)
        {
            draws.Next();
            sparse.Run(draws);
            dense.Run(draws);
            const int Used = Positions * Tile.Draws;
            Assert.True(sparse.Results.Scalars()[..Used].SequenceEqual(dense.Results.Scalars()[..Used]));
        }
    }

    [Theory]
    [InlineData(Adversary.FixedMargins)]
    [InlineData(Adversary.MaxStable)]
    public void Plain_draws_from_the_worst_model_have_its_value(Adversary adversary)
    {
        var outcome = Book.Stress(adversary, 0.1 * Book.Scale);
        var (cell, rows) = (outcome.Cell, new double[Positions * 30_000]);
        JointModel.Parse(outcome.WorstModel!.ToJson()).Sample(new SeededRandom(7), rows);

        var plain = StressLoss.Empirical([.. rows.Chunk(Positions).Select(row => row.Sum())], Level.Of(0.95));

        // Plain simulation of this many draws has a standard error of about 0.8%.
        Assert.Equal(1, cell.Value!.Value / plain, 0.025);
        Assert.True(cell.Value > 1.04 * cell.Nominal);
        Assert.Equal(1, outcome.Diagnostics!.SimulatedCost!.Value / cell.Cost!.Value, 0.03);
    }

    [Fact]
    public void An_engine_may_tie_every_position_to_any_ones_own_atom()
    {
        var request = new StressRequest { Delta = 0.1 * Book.Scale };

        var outcome = StressTest.Run(Book, request, new FixedProposal(mass => mass + 0.01));

        Assert.Equal(request.Delta, outcome.Cell.Cost!.Value, 1e-9);
        Assert.All(outcome.WorstModel!.AtomLaw.Rows(), atom => Assert.DoesNotContain(0, atom));
        Assert.True(outcome.Cell.Value > outcome.Cell.Nominal + (0.5 * request.Delta));
    }

    [Fact]
    public void A_large_model_is_stored_packed_and_written_as_plain_rows()
    {
        var (stored, file) = (JsonSerializer.Serialize(Book, EvtJson.Options), Book.ToJson());
        using var plain = JsonDocument.Parse(file);

        Assert.Equal(file, JsonSerializer.Deserialize<JointModel>(stored, EvtJson.Options)!.ToJson());
        Assert.Equal(Book.AtomCount, plain.RootElement.GetProperty("dependence").GetProperty("atoms").GetArrayLength());
        Assert.True(stored.Length < 0.6 * file.Length);
    }

    private static JointModel MakeBook()
    {
        var (random, columns) = (new SeededRandom(1), Enumerable.Range(0, Positions).ToArray());
        double[][] atoms =
        [
            .. Enumerable.Range(0, Shared)
            .Select(_ => Array.ConvertAll(columns, _ => random.NextExponential() / Shared)),
            .. columns.Select(own => Array.ConvertAll(columns, k => k == own % (Positions - 1) ? 0.7 : 0)),
        ];
        var margins = Array.ConvertAll(
            columns, _ => new Gev(1, 0.3 + random.NextUniform(), 0.2 * random.NextUniform()));
        return Of(margins, ColumnShares.Normalise(atoms));
    }
}
