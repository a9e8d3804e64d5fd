using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Torch.Adversaries;

/// <summary>
/// A nominal model on the device, with the differentiable sampler and cost of any atoms that replace its own.
/// </summary>
internal sealed class TensorModel(TorchJob job, JointModel model)
{
    private readonly Tensor locations = job.Doubles(model.Margins.Select(margin => margin.Location));
    private readonly Tensor prices = job.Doubles(model.Margins.Select(TransportCost.Price));

    // expm1(ξx)/ξ is exact for a tiny ξ, so that stands in for 0.
    private readonly Tensor shapes = job.Doubles(
        model.Margins.Select(margin => Math.Abs(margin.Shape) < 1e-100 ? 1e-100 : margin.Shape));

    public TorchJob Job => job;

    public JointModel Nominal => model;

    /// <summary>The nominal atoms as the managed code holds them. Here an adversary may change every mass.</summary>
    public AtomTable Table { get; } = AtomTable.AllShared(model);

    public Tensor Atoms { get; } = job.Doubles(model.AtomLaw.ToRowMajor(), model.AtomCount, model.Dimension);

    public Tensor Scales { get; } = job.Doubles(model.Margins.Select(margin => margin.Scale));

    /// <summary>What adding a unit of mass to every column would cost at the first unit's price.</summary>
    public double Price { get; } = model.Margins.Sum(TransportCost.Price);

    public static Tensor LogMaxima(Tensor atoms, Tensor shocks) => MaxPlus.Product(shocks, (atoms + 1e-100).log());

    public ShockDraws Draws(StressRequest request, DrawStream stream) =>
        new(new ImportanceProposal(model.Margins, Table, Level.Of(request.Level)), request.Seed, stream);

    /// <summary>The next draws. They come from the managed sampler, so they are the same on every device.</summary>
    public Batch Next(ShockDraws draws, int count)
    {
        var tiles = count / Tile.Draws;
        var (shocks, weights) = (new float[count * model.AtomCount], new float[count]);
        for (var tile = 0; tile < tiles; tile++)
        {
            draws.Next();
            draws.Shocks.Scalars().CopyTo(shocks.AsSpan(tile * Tile.Draws * model.AtomCount));
            draws.Weights.Scalars().CopyTo(weights.AsSpan(tile * Tile.Draws));
        }

        var byTile = tensor(shocks).reshape(tiles, model.AtomCount, Tile.Draws).to(job.Device);
        return new Batch(byTile.transpose(1, 2).reshape(count, -1), job.Floats(weights, count));
    }

    public Tensor BlockMaxima(Tensor logMaxima) => locations + (Scales * Growth(logMaxima));

    public Tensor BlockMaxima(Tensor atoms, Tensor shocks) => BlockMaxima(LogMaxima(atoms, shocks));

    /// <summary>The closed form of <see cref="TransportCost"/>.</summary>
    public Tensor Cost(Tensor atoms)
    {
        var change = atoms - Atoms;
        return (prices * ((2 * Growth(change.relu().sum(dim: 0).log1p())) - Growth(change.sum(dim: 0).log1p()))).sum();
    }

    private Tensor Growth(Tensor logs) => (shapes * logs).expm1() / shapes;
}

/// <param name="Shocks">ln Z: a row for each draw and a column for each atom.</param>
/// <param name="Weights">Importance weights, of mean 1.</param>
internal sealed record Batch(Tensor Shocks, Tensor Weights);
