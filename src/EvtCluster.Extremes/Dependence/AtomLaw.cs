using System.Numerics.Tensors;

namespace EvtCluster.Extremes.Dependence;

/// <summary>
/// The max-linear law M_k = max_j a[j,k]·Z_j, with independent unit Fréchet Z_j. Each row of a is an atom of the
/// spectral measure: a kind of crash, and the share of each asset's extremes that it causes.
/// </summary>
public sealed class AtomLaw : DependenceLaw
{
    private readonly double[] values;

    // From each atom's first positive value to its last, so that an atom of one asset costs one step.
    private readonly Range[] supports;

    /// <summary>Copies the atoms, one a row.</summary>
    /// <exception cref="InputException">
    /// A value is negative, the rows differ in length, or a column does not sum to 1.
    /// </exception>
    public AtomLaw(IReadOnlyList<IReadOnlyList<double>> atoms)
        : this(ColumnShares.Flatten(atoms, "atom"), atoms.Count)
    {
    }

    private AtomLaw(double[] values, int count)
        : base(values.Length / count)
    {
        (this.values, Count) = (values, count);
        supports =
            [.. Enumerable.Range(0, count)
                .Select(j => Math.Max(this[j].IndexOfAnyExcept(0), 0)..(this[j].LastIndexOfAnyExcept(0) + 1))];
    }

    /// <summary>The number of atoms.</summary>
    public int Count { get; }

    /// <summary>The atoms end to end.</summary>
    internal ReadOnlySpan<double> Values => values;

    /// <summary>One atom: its share of each column.</summary>
    public ReadOnlySpan<double> this[int atom] => values.AsSpan(atom * Dimension, Dimension);

    /// <inheritdoc/>
    public override double Exponent(ReadOnlySpan<double> x)
    {
        CheckPoint(x);
        var sum = 0.0;
        for (var j = 0; j < Count; j++)
        {
            var atom = this[j][supports[j]];
            var point = x[supports[j]];
            var largest = 0.0;
            for (var k = 0; k < atom.Length; k++)
            {
                largest = double.MaxNative(largest, atom[k] * point[k]);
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
            for (var j = 0; j < Count; j++)
            {
                var row = rows[..Dimension][supports[j]];
                TensorPrimitives.Multiply(this[j][supports[j]], 1 / random.NextExponential(), scaled);
                TensorPrimitives.Max(row, scaled.AsSpan(0, row.Length), row);
            }
        }
    }

    /// <inheritdoc/>
    public override AtomLaw Subset(IReadOnlyList<int> columns) =>
        new([.. Enumerable.Range(0, Count).Select(j => columns.Select(k => this[j][k]).ToArray())
            .Where(atom => atom.Any(share => share > 0))]);

    /// <inheritdoc/>
    public override double[][] TailDependence()
    {
        double[][] columns =
        [
            .. Enumerable.Range(0, Dimension).Select(k => Enumerable.Range(0, Count).Select(j => this[j][k]).ToArray()),
        ];
        var shared = new double[Count];
        return PairMatrix.Of(Dimension, (first, second) =>
        {
            TensorPrimitives.Min<double>(columns[first], columns[second], shared);
            return TensorPrimitives.Sum<double>(shared);
        });
    }

    internal double[][] ToRows() => [.. values.Chunk(Dimension)];

    internal override AtomLaw AsAtoms() => this;
}
