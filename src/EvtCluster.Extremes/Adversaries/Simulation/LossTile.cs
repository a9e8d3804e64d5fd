using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>
/// The positions' losses for a tile of draws. They are held without their locations and in units of the summed scales,
/// so that single precision serves a book of any size.
/// </summary>
internal sealed class LossTile
{
    // (e^(ξx) - 1)/ξ is x to the last digit at this shape, so it stands in for 0.
    private const float LeastShapeSize = 1e-12f;

    private readonly IReadOnlyList<Gev> nominal;
    private readonly Gev[] margins;
    private readonly float[] shares, shapes;

    public LossTile(IReadOnlyList<Gev> nominal, AtomTable atoms, bool tracksWinners = false)
    {
        (this.nominal, margins, shares) = (nominal, new Gev[nominal.Count], new float[nominal.Count]);
        shapes = [.. nominal.Select(law => Math.Abs(law.Shape) < LeastShapeSize ? LeastShapeSize : (float)law.Shape)];
        Race = new AtomRace(atoms, tracksWinners);
        Standard = new Vector512<float>[nominal.Count * Tile.Vectors];
        Set(atoms);
    }

    public AtomRace Race { get; }

    /// <summary>The margins of the atoms last set.</summary>
    public IReadOnlyList<Gev> Margins => margins;

    /// <summary>The summed scales, in loss units.</summary>
    public double Unit { get; private set; }

    /// <summary>For each column in turn, a tile of (M^ξ - 1)/ξ.</summary>
    public Vector512<float>[] Standard { get; }

    /// <summary>The stress loss of each draw.</summary>
    public Vector512<float>[] Sums { get; } = new Vector512<float>[Tile.Vectors];

    /// <summary>Each margin's scale over <see cref="Unit"/>.</summary>
    public ReadOnlySpan<float> Shares => shares;

    public ReadOnlySpan<float> Shapes => shapes;

    /// <summary>Sets other atoms of the same layout. A column's sum moves its margin from the nominal one.</summary>
    public void Set(AtomTable atoms)
    {
        var sums = atoms.ColumnSums();
        for (var k = 0; k < margins.Length; k++)
        {
            margins[k] = nominal[k].OverBlocks(sums[k]);
            Race.SetColumn(k, atoms.Columns[k], sums[k]);
        }

        Unit = margins.Sum(margin => margin.Scale);
        for (var k = 0; k < margins.Length; k++)
        {
            shares[k] = (float)(margins[k].Scale / Unit);
        }
    }

    public double InLossUnits(double sum) => margins.Sum(margin => margin.Location) + (Unit * sum);

    public void Run(ShockDraws draws)
    {
        Race.Run(draws);
        for (var half = 0; half < Tile.Vectors; half++)
        {
            Sums[half] = ToLosses(half);
        }
    }

    [MethodImpl(VectorLoop.Compiled)]
    private Vector512<float> ToLosses(int half)
    {
        var (results, standard, sum) = (Race.Results, Standard, Vector512<float>.Zero);
        for (int k = 0, i = half; k < shapes.Length; k++, i += Tile.Vectors)
        {
            var loss = VectorMath.Expm1(AtomRace.LogMaxima(results[i]) * shapes[k]) * (1 / shapes[k]);
            standard[i] = loss;
            sum += loss * shares[k];
        }

        return sum;
    }
}
