using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Diagnostics;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.OneSeries;

public class DiagnosticTests
{
    [Fact]
    public void Clusters_and_the_extremal_index_are_those_of_Rs_evd()
    {
        var peaks = Clusters.Peaks(DemGbp.Losses, 0.8, run: 5);
        Assert.Equal(58, peaks.Length);
        Close(70.91155929, peaks.Sum(), 1e-9);
        Close(0.4083492742, Clusters.ExtremalIndex(DemGbp.Losses, 0.8), 1e-9);
    }

    [Fact]
    public void Declustering_a_series_that_repeats_each_loss_gives_the_single_series_risk()
    {
        // Quiet rows between the losses keep every cluster apart.
        var losses = Draw(new Gpd(0, 1, 0.2), 1000, seed: 1);
        var single = new LossSeries(losses.SelectMany(loss => (double[])[loss, 0, 0, 0]));
        var repeated = new LossSeries(losses.SelectMany(loss => (double[])[loss, loss, loss, 0]));
        var declustered = repeated.Risk("threshold=2 decluster=1 return-periods=4000");
        Assert.Equal(declustered.Fit.Exceedances, 3 * declustered.Fit.Clusters);
        Close(
            single.Risk("threshold=2 return-periods=4000").Rows[0].ValueAtRisk!.Value,
            declustered.Rows[0].ValueAtRisk,
            1e-9);
        var once = single.Risk("threshold=2 levels=0.999").Rows[0].ValueAtRisk!.Value;
        Close(once, repeated.Risk("threshold=2 decluster=1 levels=0.997").Rows[0].ValueAtRisk, 1e-9);
    }

    [Fact]
    public void The_test_of_fit_rejects_the_right_law_as_often_as_it_should()
    {
        var rejected = Enumerable.Range(1, 200).Count(seed =>
            new LossSeries(Draw(new Gpd(0, 1, 0.2), 60, seed))
                .Risk($"threshold=0 interval=none seed={seed}").Fit.GoodnessOfFit!.PValue <= 0.1);
        Assert.InRange(rejected, 10, 32);
    }

    [Fact]
    public void A_tail_with_a_gap_is_called_a_poor_fit() =>
        Assert.Contains(
            "poor-fit", new LossSeries(Draw(new Gpd(0, 1, 0), 2000, seed: 1).Select(loss => loss > 4 ? loss + 5 : loss))
                .Risk("").Codes());

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void The_automatic_threshold_is_near_where_the_tail_begins(double rounding)
    {
        // Uniform on (0, 1) nine times in ten, and generalised Pareto beyond 1 otherwise.
        var (random, tail) = (new SeededRandom(4), new Gpd(1, 1, 0.2));
        var losses = Enumerable.Range(0, 5000)
            .Select(_ => random.NextUniform() < 0.9 ? random.NextUniform() : tail.Sample(random));
        var fit = new LossSeries(rounding == 0 ? losses : losses.Select(loss => rounding * Math.Round(loss / rounding)))
            .Risk("threshold=auto").Fit;
        Assert.InRange(fit.Threshold!.Value, 0.97, 2);
        Assert.Equal(fit.Threshold, fit.ThresholdCandidates!.First(candidate => !candidate.Rejected).Threshold);
    }

    [Fact]
    public void On_a_Pareto_law_the_scans_find_its_shape_and_mean_excess()
    {
        var scan = new ThresholdScan(Draw(new Gpd(1, 0.25, 0.25), 20_000, seed: 2), most: 5000);
        void Near(double expected, ScanPoint point) => Assert.Equal(expected, point.Value, 3.5 * point.StandardError);
        Assert.All(scan.Hill().Take(20), point => Near(0.25, point));
        Assert.All(scan.MeanExcess().Take(20), point => Near(point.Threshold / 3, point));
        Assert.All(scan.Stability(reference: 2).Take(20), point => Near(0.5, point.Scale));
        Assert.Equal(5000, scan.Hill().First().Exceedances);
    }
}
