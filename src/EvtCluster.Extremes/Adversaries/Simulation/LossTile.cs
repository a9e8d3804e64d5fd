using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>
/// The positions' losses for a tile of draws. They are held without their locations and in units of the summed scales,
/// so that single precision serves a book of any size.
/// </summary>
internal sealed class LossTile(int atomCount, int dimension, bool tracksWinners)
{
    private readonly Gev[] margins = new Gev[dimension];
    private readonly float[] shares = new float[dimension];

    public AtomRace Race { get; } = new(atomCount, dimension, tracksWinners);

    /// <summary>The margins of the atoms last set.</summary>
    public IReadOnlyList<Gev> Margins => margins;

    /// <summary>The summed scales, in loss units.</summary>
    public double Unit { get; private set; }

    /// <summary>For each column in turn, a tile of (M^ξ - 1)/ξ.</summary>
    public Vector512<float>[] Standard { get; } = new Vector512<float>[dimension * Lanes.VectorsPerTile];

    /// <summary>The stress loss of each draw.</summary>
    public Vector512<float>[] Sums { get; } = new Vector512<float>[Lanes.VectorsPerTile];

    /// <summary>Each margin's scale over <see cref="Unit"/>.</summary>
    public ReadOnlySpan<float> Shares => shares;

    public static LossTile Of(IReadOnlyList<Gev> nominal, ReadOnlySpan<double> atoms, bool tracksWinners = false)
    {
        var tile = new LossTile(atoms.Length / nominal.Count, nominal.Count, tracksWinners);
        tile.Set(nominal, AtomColumns.Split(atoms, nominal.Count));
        return tile;
    }

    /// <summary>Sets the model. A column's sum moves its margin away from the nominal one.</summary>
    public void Set(IReadOnlyList<Gev> nominal, IReadOnlyList<double[]> columns)
    {
        for (var k = 0; k < dimension; k++)
        {
            var sum = columns[k].Sum();
            margins[k] = nominal[k].OverBlocks(sum);
            Race.SetColumn(k, columns[k], sum);
        }

        Unit = margins.Sum(margin => margin.Scale);
        for (var k = 0; k < dimension; k++)
        {
            shares[k] = (float)(margins[k].Scale / Unit);
        }
    }

    public double InLossUnits(double sum) => margins.Sum(margin => margin.Location) + (Unit * sum);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ShockDraws draws)
    {
        Race.Run(draws);
        Array.Clear(Sums);
        for (var i = 0; i < Standard.Length; i++)
        {
            var (column, half) = Math.DivRem(i, Lanes.VectorsPerTile);
            Standard[i] = Lanes.ScaledExpm1((float)margins[column].Shape, Race.LogMaxima(column, half));
            Sums[half] += Standard[i] * shares[column];
        }
    }
}
