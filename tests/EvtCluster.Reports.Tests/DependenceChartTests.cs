using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Reports.Tests;

public sealed class DependenceChartTests
{
    private static readonly Gev Gumbel = new(0, 1, 0);

    [Fact]
    public void The_moves_name_only_what_changed_and_escape_the_names()
    {
        string[] names = ["<a>", "b", "c"];
        var nominal = new JointModel(names, [Gumbel, Gumbel, Gumbel], [[1, 0.25, 0], [0, 0.75, 0], [0.0, 0, 1]]);
        var worst = new JointModel(
            names, [Gumbel, Gumbel, new Gev(0, 2, 0)], [[1, 0.75, 0], [0, 0.25, 0], [0.0, 0, 1]]);
        var moves = DependenceCharts.Moves(nominal, worst).ToString();
        Assert.Contains("<td>&lt;a&gt; and b</td><td>25.0%</td><td>75.0%</td>", moves, StringComparison.Ordinal);
        Assert.Contains("<td>c</td><td>4.600</td><td>9.200</td>", moves, StringComparison.Ordinal);
        Assert.Equal(4, moves.Split("<tr>").Length - 1);
        Assert.DoesNotContain("<a>", DependenceCharts.Document("<a>", nominal), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(500)]
    public void The_charts_stay_small_for_any_number_of_assets(int count)
    {
        var shares = Enumerable.Range(0, count).Select(k => (k + 0.5) / count).ToArray();
        var model = new JointModel(
            shares.Select((_, k) => $"asset {k}"),
            shares.Select(_ => Gumbel),
            [shares, Array.ConvertAll(shares, share => 1 - share)]);
        var page = Html.Join(
            DependenceCharts.Matrices(model, model),
            DependenceCharts.Moves(model, model),
            DependenceCharts.Groups(model));
        Assert.InRange(page.ToString().Length, 1, 40_000);
    }
}
