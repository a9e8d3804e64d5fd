using System.Numerics.Tensors;
using EvtCluster.Extremes.Dependence.Fitting;
using static System.FormattableString;

namespace EvtCluster.Extremes.Dependence;

/// <summary>One term of an asymmetric logistic law.</summary>
/// <param name="Alpha">In (0, 1]: near 0 its assets are completely dependent, and at 1 independent.</param>
/// <param name="Weights">
/// The share of each asset's extremes that this term causes; 0 for an asset outside its subset.
/// </param>
public sealed record LogisticTerm(double Alpha, IReadOnlyList<double> Weights);

/// <summary>The logistic law ℓ(x) = Σ_b (Σ_k (weight[b,k]·x_k)^(1/α_b))^α_b. With one term it is symmetric.</summary>
public sealed class LogisticLaw : DependenceLaw
{
    private const int RowsAtOnce = 256;

    /// <summary>The symmetric law.</summary>
    /// <exception cref="InputException">Alpha is outside (0, 1].</exception>
    public LogisticLaw(int dimension, double alpha)
        : this([new LogisticTerm(alpha, [.. Enumerable.Repeat(1.0, dimension)])])
    {
    }

    /// <summary>The asymmetric law. Each asset's weights sum to 1 over the terms.</summary>
    /// <exception cref="InputException">
    /// An alpha is outside (0, 1], a weight is negative, or an asset's weights do not sum to 1.
    /// </exception>
    public LogisticLaw(IReadOnlyList<LogisticTerm> terms)
        : this(terms, ColumnShares.Flatten([.. terms.Select(term => term?.Weights!)], "logistic term"))
    {
    }

    private LogisticLaw(IReadOnlyList<LogisticTerm> terms, double[] weights)
        : base(weights.Length / terms.Count) =>
        Terms = [.. terms.Zip(
            weights.Chunk(Dimension), (term, row) => new LogisticTerm(Checked(term.Alpha), row.AsReadOnly()))];

    /// <summary>The terms of the sum.</summary>
    public IReadOnlyList<LogisticTerm> Terms { get; }

    /// <inheritdoc/>
    public override double Exponent(ReadOnlySpan<double> x)
    {
        CheckPoint(x);
        var scaled = Dimension <= 64 ? stackalloc double[Dimension] : new double[Dimension];
        var sum = 0.0;
        foreach (var term in Terms)
        {
            for (var k = 0; k < Dimension; k++)
            {
                scaled[k] = term.Weights[k] * x[k];
            }

            sum += Norm(scaled, term.Alpha);
        }

        return sum;
    }

    /// <inheritdoc/>
    public override void Sample(SeededRandom random, Span<double> rows)
    {
        CheckRows(rows);
        var scratch = new double[Terms.Count == 1 ? 0 : Math.Min(rows.Length, RowsAtOnce * Dimension)];
        while (!rows.IsEmpty)
        {
            var batch = rows[..Math.Min(rows.Length, RowsAtOnce * Dimension)];
            rows = rows[batch.Length..];
            if (Terms.Count == 1)
            {
                SampleSymmetric(Terms[0].Alpha, random, batch);
                continue;
            }

            batch.Clear();
            foreach (var term in Terms)
            {
                SampleSymmetric(term.Alpha, random, scratch.AsSpan(0, batch.Length));
                for (var i = 0; i < batch.Length; i++)
                {
                    batch[i] = Math.Max(batch[i], term.Weights[i % Dimension] * scratch[i]);
                }
            }
        }
    }

    /// <inheritdoc/>
    public override LogisticLaw Subset(IReadOnlyList<int> columns) =>
        new([.. Terms.Select(term => term with { Weights = [.. columns.Select(k => term.Weights[k])] })]);

    /// <inheritdoc/>
    public override double[][] TailDependence() =>
        PairMatrix.Of(Dimension, (first, second) =>
            2 - Terms.Sum(term => Norm([term.Weights[first], term.Weights[second]], term.Alpha)));

    internal override AtomLaw AsAtoms() =>
        DmnnTrainer.Fit(
            new LawTargets(this, SeededRandom.DefaultSeed),
            new JointFitOptions { Width = 127 },
            CancellationToken.None);

    // Stephenson (2003): M_k = (S/E_k)^α, with exponential E_k and one positive stable S for the row.
    private void SampleSymmetric(double alpha, SeededRandom random, Span<double> rows)
    {
        Span<double> logStable = stackalloc double[rows.Length / Dimension];
        if (alpha < 1)
        {
            SampleLogStable(alpha, random, logStable);
        }

        SampleLogExponential(random, rows);
        for (var i = 0; i < logStable.Length; i++)
        {
            foreach (ref var value in rows.Slice(i * Dimension, Dimension))
            {
                value = logStable[i] - (alpha * value);
            }
        }

        TensorPrimitives.Exp<double>(rows, rows);
    }

    // Kanter's formula, as α·ln S so that a small α cannot overflow it.
    private static void SampleLogStable(double alpha, SeededRandom random, Span<double> result)
    {
        Span<double> angles = stackalloc double[result.Length];
        Span<double> sines = stackalloc double[result.Length];
        SampleUniform(random, angles);
        SampleLogExponential(random, result);
        TensorPrimitives.Multiply(result, alpha - 1, result);
        foreach (var (share, power) in (ReadOnlySpan<(double, double)>)
        [
            (alpha, alpha), (1 - alpha, 1 - alpha), (1, -1),
        ])
        {
            TensorPrimitives.Multiply(angles, share * Math.PI, sines);
            TensorPrimitives.Sin<double>(sines, sines);
            TensorPrimitives.Log<double>(sines, sines);
            TensorPrimitives.MultiplyAdd<double>(sines, power, result, result);
        }
    }

    private static void SampleLogExponential(SeededRandom random, Span<double> values)
    {
        SampleUniform(random, values);
        TensorPrimitives.Log<double>(values, values);
        TensorPrimitives.Negate<double>(values, values);
        TensorPrimitives.Log<double>(values, values);
    }

    private static void SampleUniform(SeededRandom random, Span<double> values)
    {
        foreach (ref var value in values)
        {
            value = random.NextUniform();
        }
    }

    // Scaled by the largest value, since 1/α may be in the hundreds.
    private static double Norm(ReadOnlySpan<double> x, double alpha)
    {
        var largest = TensorPrimitives.Max(x);
        var sum = 0.0;
        foreach (var value in x)
        {
            sum += value > 0 ? Math.Pow(value / largest, 1 / alpha) : 0;
        }

        return largest * Math.Pow(sum, alpha);
    }

    private static double Checked(double alpha) => alpha is > 0 and <= 1
        ? alpha
        : throw new InputException(
            Invariant($"The logistic alpha is {alpha}. ")
            + "Give one above 0 (complete dependence) and at most 1 (independence).");
}
