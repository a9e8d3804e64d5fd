using EvtCluster.Extremes.Forecasting;

namespace EvtCluster.Extremes.Tests.Forecasting;

public class NettedAdversaryTests
{
    /// <summary>
    /// With equally likely outcomes, shuffling each position's column keeps its law, at a cost that can be counted.
    /// Every shuffle must obey the bound. A random choice between two shuffles has their mean cost and at least their
    /// mean ES, and the best such choice must attain it.
    /// </summary>
    [Theory]
    [InlineData(4, 3, 1, 1)]
    [InlineData(4, 3, 2, 2)]
    [InlineData(5, 2, 1, 3)]
    [InlineData(5, 2, 2, 4)]
    [InlineData(3, 4, 1, 5)]
    public void The_formula_is_the_worst_that_brute_force_finds(int outcomes, int positions, int inTail, int seed)
    {
        var (random, level) = (new SeededRandom(seed), Level.OfTail((double)inTail / outcomes));
        double[][] book =
        [
            .. Enumerable.Range(0, positions)
                .Select(_ => Enumerable.Range(0, outcomes).Select(_ => random.NextIndex(19) - 9.0).ToArray()),
        ];
        double Shortfall(IEnumerable<double> losses) => losses.OrderDescending().Take(inTail).Average();
        IEnumerable<(double[] Total, double Cost)> laws = [(new double[outcomes], 0)];
        foreach (var position in book)
        {
            laws = from law in laws.ToArray()
                   from shuffled in Shuffles(position)
                   let cost = shuffled.Zip(position, (now, was) => Math.Abs(now - was)).Average()
                   select (law.Total.Zip(shuffled, (sum, loss) => sum + loss).ToArray(), law.Cost + cost);
        }

        var reached = laws.Select(law => (Cost: Math.Round(law.Cost, 9), Value: Shortfall(law.Total))).Distinct()
            .ToArray();
        var (nominal, undiversified) = (reached.Single(law => law.Cost == 0).Value, book.Sum(Shortfall));
        double Formula(double delta) => NettedAdversary.WorstShortfall(nominal, undiversified, delta, level);

        Assert.True(undiversified > nominal);
        Assert.All(reached, law => Assert.True(law.Value <= Formula(law.Cost) + 1e-8));
        foreach (var delta in (double[])[0, 0.1, 0.7, 2, 5, 40])
        {
            var within = reached.Where(law => law.Cost <= delta).ToArray();
            var mixed = from cheap in within
                        from dear in reached
                        where dear.Cost > delta
                        select cheap.Value
                            + ((dear.Value - cheap.Value) * (delta - cheap.Cost) / (dear.Cost - cheap.Cost));
            Assert.Equal(within.Select(law => law.Value).Concat(mixed).Max(), Formula(delta), 1e-7);
        }
    }

    [Fact]
    public void The_books_own_ES_stands_where_separate_fits_sum_to_less() =>
        Assert.Equal(10, NettedAdversary.WorstShortfall(10, 9, 1, Level.Of(0.99)));

    private static IEnumerable<double[]> Shuffles(double[] values) => values.Length == 1
        ? [values]
        : values.SelectMany((first, i) =>
            Shuffles([.. values[..i], .. values[(i + 1)..]]).Select(rest => (double[])[first, .. rest]));
}
