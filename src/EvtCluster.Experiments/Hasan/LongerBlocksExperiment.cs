using System.Numerics;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Tables;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Experiments.Hasan;

internal sealed class LongerBlocksExperiment : IExperiment
{
    private static readonly int[] GroupSizes = [2, 3, 5, 8];

    public string Name => "hasan-table-2";

    public string Title => "Hasan et al., Table 2: fit on weeks, test on later months";

    public IReadOnlyList<string> Files => ["samples/dow30-prices.csv"];

    public int? Repetitions => 200;

    public Findings Run(ExperimentSetting setting)
    {
        var table = setting.ReadTable(setting.Files[0]);
        var book = Book.Of(table, ValueKind.Prices, table.Assets.ToDictionary(asset => asset, _ => 1.0), null);
        var (series, half) = (book.Losses.Series, book.Losses.Total.Count / 2);
        if (series.Count < 2 || series[0].Dates is null)
        {
            throw new InputException(
                $"'{setting.Files[0]}' must hold the dated prices of at least two assets. "
                + $"Give a file such as {Files[0]}.");
        }

        double[][] Maxima(Range rows, BlockSize block) =>
            [.. series.Select(
                losses => BlockMaxima.Of(
                    new LossSeries(losses.Losses[rows].ToArray(), losses.Dates!.Take(rows)), block).Maxima.ToArray())];
        var weeks = new PickandsEstimates(Maxima(..half, BlockSize.Week));
        double[][] monthRanks = [.. Maxima(half.., BlockSize.Month).Select(column => column.Ranks())];
        var estimates = LogisticStudy.Estimates(weeks, LogisticStudy.Dmnn(weeks, setting));
        var random = new SeededRandom(setting.Seed);
        var rows = GroupSizes.Where(size => size <= series.Count).Select(size =>
        {
            int[][] groups =
                [.. Enumerable.Range(0, setting.Repetitions).Select(_ => Choose(size, series.Count, random))];
            var gaps = Array.ConvertAll(
                estimates, estimate => Array.ConvertAll(groups, group => Gaps(estimate, group, monthRanks)));
            double[] Mean(int power) =>
                Array.ConvertAll(gaps, each => each.Average(group => group.Average(gap => Math.Pow(gap, power))));
            return (Size: size, Bias: Mean(1), Errors: Mean(2));
        }).ToArray();
        var curves = Array.ConvertAll(rows, row => ((double)row.Size, row.Errors));
        return new Findings(
            $"Each estimator sees the {weeks.Count} weekly maxima of the first half of the prices. "
            + "For random groups of assets it gives the chance "
            + $"that all exceed the same quantile, which is compared with the {monthRanks[0].Length} monthly "
            + "maxima of the second half "
            + "at every quantile that they exceed together at least once. "
            + "Margins are ranks, so only the dependence is tested.",
            [
                new FindingsTable(
                    "Mean squared error of the survival probability",
                    ["assets in a group", .. LogisticStudy.Estimators],
                    [.. rows.Select(row => (object?[])[row.Size, .. row.Errors.Cast<object>()])]),
                new FindingsTable(
                    "Mean of the predicted less the observed probability",
                    ["assets in a group", .. LogisticStudy.Estimators],
                    [.. rows.Select(row => (object?[])[row.Size, .. row.Bias.Cast<object>()])]),
            ],
            [LogisticStudy.Chart(
                "Later months, predicted from earlier weeks", "Assets in a group", LogisticStudy.Estimators, curves)])
        {
            Warnings = book.Warnings,
        };
    }

    private static int[] Choose(int size, int count, SeededRandom random) =>
        [.. Enumerable.Range(0, count).OrderBy(_ => random.NextUniform()).Take(size)];

    // At one quantile q, inclusion-exclusion needs only each subset's extremal coefficient θ: P(none of the subset
    // exceeds) = q^θ.
    private static double[] Gaps(Func<double[], double> estimate, int[] group, double[][] ranks)
    {
        var subsets = Enumerable.Range(1, (1 << group.Length) - 1).Select(subset =>
        {
            var point = new double[ranks.Length];
            foreach (var (place, asset) in group.Index())
            {
                point[asset] = (subset >> place) & 1;
            }

            return (Sign: BitOperations.PopCount((uint)subset) % 2 == 0 ? 1 : -1, Coefficient: estimate(point));
        }).ToArray();
        var months = ranks[0].Length;
        double[] least = [.. Enumerable.Range(0, months).Select(month => group.Min(asset => ranks[asset][month]))];
        return Enumerable.Range(0, (int)Math.Ceiling(least.Max())).Select(below =>
        {
            var predicted = 1
                + subsets.Sum(subset => subset.Sign * Math.Pow((double)below / months, subset.Coefficient));
            return predicted - ((double)least.Count(rank => rank > below) / months);
        }).ToArray();
    }
}
