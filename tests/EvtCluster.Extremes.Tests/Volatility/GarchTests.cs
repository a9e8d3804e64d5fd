using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Tests.Volatility;

public class GarchTests
{
    private static readonly double[] DemGbp = [.. Repository.Column(Repository.Sample("dem-gbp.csv"), 0).Select(gain => -gain)];

    [Fact]
    public void MatchesTheDemGbpBenchmark()
    {
        var model = GarchFitter.Fit(DemGbp).Parameters;

        Assert.Equal(-0.00619, -model.Mean, 5);
        Assert.Equal(0.01076, model.Omega, 5);
        Assert.Equal(0.1531, model.Alpha, 4);
        Assert.Equal(0.8060, model.Beta, 4);
    }
}
