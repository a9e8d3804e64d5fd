using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// Atoms column by column, as the adversaries work on them. A column holds its mass in each shared atom, and then in
/// the atom that is its own alone. The own atoms are a diagonal, so a draw costs shared atoms × positions and not the
/// square of the positions. Once an adversary has moved them, the columns need not sum to 1.
/// </summary>
internal sealed class AtomTable
{
    /// <summary>So many own atoms are laid out as shared ones, so that an adversary can tie others to them.</summary>
    private const int OwnAtomsShared = 16;

    private const int NoAtom = -1;

    // The model's atom for each shock: the shared ones and then, unless all are shared, one for each column.
    private readonly int[] atomOfShock;
    private readonly int atomCount;

    private AtomTable(int atomCount, int[] atomOfShock, int shared, int dimension)
    {
        (this.atomCount, this.atomOfShock, Shared) = (atomCount, atomOfShock, shared);
        var length = VectorLanes.Count(shared + (HasOwnAtoms ? 1 : 0)) * VectorLanes.Width;
        Columns = [.. Enumerable.Range(0, dimension).Select(_ => new double[length])];
    }

    /// <summary>The number of shared atoms, which is also the place of a column's own.</summary>
    public int Shared { get; }

    /// <summary>The number of shocks in a draw.</summary>
    public int Shocks => atomOfShock.Length;

    public bool HasOwnAtoms => Shocks > Shared;

    /// <summary>Each is padded with zeros to whole vectors.</summary>
    public double[][] Columns { get; }

    public int Dimension => Columns.Length;

    /// <summary>The model's atoms. Of the own atoms, those that can cause the largest losses count as shared.</summary>
    public static AtomTable Of(JointModel model)
    {
        var atoms = model.AtomLaw.Supports;
        double Reach(int atom)
        {
            var margin = model.Margins[atoms[atom].Start];
            return margin.FromGumbel(Math.Log(1000 * atoms[atom].Shares[0])) - margin.Location;
        }

        var own = Enumerable.Range(0, atoms.Count).Where(atom => atoms[atom].Shares.Length == 1)
            .OrderByDescending(Reach).Skip(OwnAtomsShared).DistinctBy(atom => atoms[atom].Start)
            .ToDictionary(atom => atoms[atom].Start);
        int[] shared = [.. Enumerable.Range(0, atoms.Count).Except(own.Values)];
        var diagonal = Enumerable.Range(0, own.Count == 0 ? 0 : model.Dimension)
            .Select(column => own.GetValueOrDefault(column, NoAtom));
        return new AtomTable(atoms.Count, [.. shared, .. diagonal], shared.Length, model.Dimension)
            .Filled((atom, column) => atoms[atom][column]);
    }

    /// <summary>The model's atoms, all shared and in the model's order.</summary>
    public static AtomTable AllShared(JointModel model)
    {
        var atoms = model.AtomLaw.Supports;
        return new AtomTable(atoms.Count, [.. Enumerable.Range(0, atoms.Count)], atoms.Count, model.Dimension)
            .Filled((atom, column) => atoms[atom][column]);
    }

    /// <summary>The number of a column's places that stand for an atom.</summary>
    public int Height(int column) => HasOwnAtoms && atomOfShock[Shared + column] != NoAtom ? Shared + 1 : Shared;

    /// <summary>A table of this layout, with the mass that a function gives for each column and place.</summary>
    public AtomTable Map(Func<int, int, double> mass)
    {
        var table = new AtomTable(atomCount, atomOfShock, Shared, Dimension);
        for (var column = 0; column < Dimension; column++)
        {
            for (int place = 0, height = Height(column); place < height; place++)
            {
                table.Columns[column][place] = mass(column, place);
            }
        }

        return table;
    }

    /// <summary>Other atoms, given row after row, in this layout. What it has no place for is left out.</summary>
    public AtomTable With(double[] rows) => Filled((atom, column) => rows[(atom * Dimension) + column]);

    /// <summary>Whether this layout has a place for every mass of these atoms, given row after row.</summary>
    public bool CanHold(double[] rows) => Enumerable.Range(0, Shocks - Shared).All(column =>
    {
        var atom = atomOfShock[Shared + column];
        var row = atom == NoAtom ? [] : rows.AsSpan(atom * Dimension, Dimension);
        return row.IsEmpty || !(row[..column].ContainsAnyExcept(0) || row[(column + 1)..].ContainsAnyExcept(0));
    });

    /// <summary>The same atoms on the same shocks, with every one shared.</summary>
    public AtomTable Widened() => new AtomTable(atomCount, atomOfShock, Shocks, Dimension).With(ToRows());

    public double[] ColumnSums() => Array.ConvertAll(Columns, column => column.Sum());

    public AtomTable Normalised()
    {
        var sums = ColumnSums();
        return Map((column, place) => Columns[column][place] / sums[column]);
    }

    /// <summary>Each shock's share of the columns, averaged by the margins' scales. They sum to 1.</summary>
    public double[] ShockShares(IReadOnlyList<Gev> margins)
    {
        var (total, sums, shares) = (margins.Sum(margin => margin.Scale), ColumnSums(), new double[Shocks]);
        for (var column = 0; column < Dimension; column++)
        {
            var factor = margins[column].Scale / total / sums[column];
            for (int place = 0, height = Height(column); place < height; place++)
            {
                shares[ShockOf(column, place)] += factor * Columns[column][place];
            }
        }

        return shares;
    }

    /// <summary>Whether the positions are completely dependent, so that their sum's ES is the sum of theirs.</summary>
    public bool AreProportional()
    {
        var sums = ColumnSums();
        bool IsLikeFirst(int column, int place)
        {
            var share = Columns[column][place] / sums[column];
            var first = place < Shared || Dimension == 1 ? Columns[0][place] / sums[0] : 0;
            return Math.Abs(share - first) <= 1e-12 * share;
        }

        return Enumerable.Range(0, Dimension)
            .All(column => Enumerable.Range(0, Height(column)).All(place => IsLikeFirst(column, place)));
    }

    /// <summary>The atoms in the model's order, row after row.</summary>
    public double[] ToRows()
    {
        var (rows, atoms) = (new double[atomCount * Dimension], ToSupports());
        for (var atom = 0; atom < atomCount; atom++)
        {
            atoms[atom].Shares.CopyTo(rows, (atom * Dimension) + atoms[atom].Start);
        }

        return rows;
    }

    /// <summary>The atoms in the model's order.</summary>
    public AtomSupport[] ToSupports()
    {
        var atoms = new AtomSupport[atomCount];
        foreach (var (shock, atom) in atomOfShock.Index().Where(slot => slot.Item != NoAtom))
        {
            atoms[atom] = shock < Shared
                ? AtomSupport.Of(Array.ConvertAll(Columns, column => column[shock]))
                : new AtomSupport(shock - Shared, [Columns[shock - Shared][Shared]]);
        }

        return atoms;
    }

    private int ShockOf(int column, int place) => place < Shared ? place : Shared + column;

    private AtomTable Filled(Func<int, int, double> massOfAtom) => Map((column, place) =>
        atomOfShock[ShockOf(column, place)] is var atom and not NoAtom ? massOfAtom(atom, column) : 0);
}
