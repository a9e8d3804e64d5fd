namespace EvtCluster.Extremes.Dependence;

/// <summary>
/// Each draw comes from one of several laws, chosen at random. The margins stay unit Fréchet, but the mixture is not
/// max-stable, so it makes data on which every max-stable model is wrong.
/// </summary>
public sealed class LawMixture
{
    private readonly DependenceLaw[] laws;
    private readonly double[] probabilities;

    /// <summary>Mixes laws of one dimension, with one probability for each.</summary>
    /// <exception cref="InputException">
    /// The dimensions or counts differ, or the probabilities do not sum to 1.
    /// </exception>
    public LawMixture(IReadOnlyList<DependenceLaw> laws, IReadOnlyList<double> probabilities)
    {
        if (laws.Count != probabilities.Count || laws.Any(law => law.Dimension != laws[0].Dimension))
        {
            throw new InputException(
                "The parts of the mixture do not match. Give laws of one dimension, and a probability for each.");
        }

        this.laws = [.. laws];
        this.probabilities = ColumnShares.Flatten(
            [.. probabilities.Select(probability => new[] { probability })], "mixture weight");
    }

    /// <summary>The number of columns.</summary>
    public int Dimension => laws[0].Dimension;

    /// <summary>The probability that every column is at most its positive bound.</summary>
    public double Cdf(IReadOnlyList<double> bounds)
    {
        double[] rates = [.. bounds.Select(bound => 1 / bound)];
        return laws.Zip(probabilities, (law, probability) => probability * Math.Exp(-law.Exponent(rates))).Sum();
    }

    /// <summary>
    /// Fills <paramref name="rows"/> with exact draws, one after another, of <see cref="Dimension"/> values each.
    /// </summary>
    public void Sample(SeededRandom random, Span<double> rows)
    {
        for (; !rows.IsEmpty; rows = rows[Dimension..])
        {
            var (chosen, left) = (0, random.NextUniform());
            while (chosen < laws.Length - 1 && (left -= probabilities[chosen]) > 0)
            {
                chosen++;
            }

            laws[chosen].Sample(random, rows[..Dimension]);
        }
    }
}
