using System.Numerics.Tensors;

namespace EvtCluster.Extremes.Dependence;

/// <summary>
/// The max-linear law M_k = max_j a[j,k]·Z_j, with independent unit Fréchet Z_j. Each row of a is an atom of the
/// spectral measure: a kind of crash, and the share of each asset's extremes that it causes.
/// </summary>
public sealed class AtomLaw : DependenceLaw
{
    private readonly AtomSupport[] supports;

    /// <summary>Copies the atoms, one a row.</summary>
    /// <exception cref="InputException">
    /// A value is negative, the rows differ in length, or a column does not sum to 1.
    /// </exception>
    public AtomLaw(IReadOnlyList<IReadOnlyList<double>> atoms)
        : this(ColumnShares.Checked(atoms, "atom"), atoms[0].Count)
    {
    }

    /// <summary>Takes atoms whose columns are known to sum to 1.</summary>
    internal AtomLaw(AtomSupport[] atoms, int dimension)
        : base(dimension) => supports = atoms;

    /// <summary>The number of atoms.</summary>
    public int Count => supports.Length;

    /// <summary>The atoms without their zeros at either end. In a large model most are one asset's alone.</summary>
    internal IReadOnlyList<AtomSupport> Supports => supports;

    /// <summary>One atom: its share of each column.</summary>
    public ReadOnlySpan<double> this[int atom] =>
        supports[atom].Shares.Length == Dimension ? supports[atom].Shares : supports[atom].ToRow(Dimension);

    /// <inheritdoc/>
    public override double Exponent(ReadOnlySpan<double> x)
    {
        CheckPoint(x);
        var sum = 0.0;
        foreach (var (start, shares) in supports)
        {
            var point = x.Slice(start, shares.Length);
            var largest = 0.0;
            for (var k = 0; k < shares.Length; k++)
            {
                largest = double.MaxNative(largest, shares[k] * point[k]);
            }

            sum += largest;
        }

        return sum;
    }

    /// <inheritdoc/>
    public override void Sample(SeededRandom random, Span<double> rows)
    {
        CheckRows(rows);
        rows.Clear();
        var scaled = new double[Dimension];
        for (; !rows.IsEmpty; rows = rows[Dimension..])
        {
            foreach (var (start, shares) in supports)
            {
                var row = rows.Slice(start, shares.Length);
                TensorPrimitives.Multiply(shares, 1 / random.NextExponential(), scaled);
                TensorPrimitives.Max(row, scaled.AsSpan(0, row.Length), row);
            }
        }
    }

    /// <inheritdoc/>
    public override AtomLaw Subset(IReadOnlyList<int> columns)
    {
        var rows = supports.Select(atom => columns.Select(k => atom[k]).ToArray());
        return new([.. rows.Where(atom => atom.Any(share => share > 0))]);
    }

    /// <inheritdoc/>
    public override double[][] TailDependence()
    {
        // An atom of one asset ties no pair together.
        var shared = Array.FindAll(supports, atom => atom.Shares.Length > 1);
        double[][] columns = [.. Enumerable.Range(0, Dimension).Select(k => Array.ConvertAll(shared, atom => atom[k]))];
        var common = new double[shared.Length];
        return PairMatrix.Of(Dimension, (first, second) =>
        {
            TensorPrimitives.Min<double>(columns[first], columns[second], common);
            return TensorPrimitives.Sum<double>(common);
        });
    }

    internal IEnumerable<double[]> Rows() => supports.Select(atom => atom.ToRow(Dimension));

    internal double[] ToRowMajor() => [.. Rows().SelectMany(row => row)];

    internal override AtomLaw AsAtoms() => this;
}
