namespace EvtCluster.Extremes.Dependence;

/// <summary>A max-stable law with unit Fréchet margins: P(M ≤ m) = exp(-ℓ(1/m)). It is immutable.</summary>
public abstract class DependenceLaw
{
    private protected DependenceLaw(int dimension) => Dimension = dimension;

    /// <summary>The number of columns.</summary>
    public int Dimension { get; }

    /// <summary>
    /// The stable tail dependence function ℓ at finite x ≥ 0. On the simplex it is the Pickands function.
    /// </summary>
    public abstract double Exponent(ReadOnlySpan<double> x);

    /// <summary>
    /// Fills <paramref name="rows"/> with exact draws, one after another, of <see cref="Dimension"/> values each.
    /// </summary>
    public abstract void Sample(SeededRandom random, Span<double> rows);

    /// <summary>The law of some of the columns, in the order given.</summary>
    public abstract DependenceLaw Subset(IReadOnlyList<int> columns);

    /// <summary>
    /// For each pair, the chance that one is extreme given that the other is, far in the tail: 2 - ℓ(1, 1).
    /// </summary>
    public abstract double[][] TailDependence();

    /// <summary>
    /// ℓ(1, .., 1): the number of independent columns that these behave like, from 1 to <see cref="Dimension"/>.
    /// </summary>
    public double ExtremalCoefficient() => Exponent(Enumerable.Repeat(1.0, Dimension).ToArray());

    /// <summary>The same law as atoms, or an approximation where it has no finite set of them.</summary>
    internal abstract AtomLaw AsAtoms();

    private protected void CheckPoint(ReadOnlySpan<double> x) =>
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Dimension);

    private protected void CheckRows(ReadOnlySpan<double> rows) =>
        ArgumentOutOfRangeException.ThrowIfNotEqual(rows.Length % Dimension, 0);
}
