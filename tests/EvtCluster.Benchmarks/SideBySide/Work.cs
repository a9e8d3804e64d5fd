using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Benchmarks.SideBySide;

/// <summary>A job that the peers also do, on seeded data that they are handed.</summary>
/// <param name="Key">Its name in the peers' scripts.</param>
/// <param name="Run">
/// The timed part. It returns the way to get its answers, in the order in which the scripts print theirs.
/// </param>
/// <param name="Tolerance">How far, in absolute terms, each answer may lie from a peer's.</param>
internal sealed record Work(string Key, string Title, double[] Data, Func<Func<double[]>> Run, double Tolerance)
{
    // The scripts repeat these figures.
    private const double Threshold = 30;
    private const int Draws = 1_000_000;
    private const int Dimension = 11;
    private const double Alpha = 0.5;
    private const double Bound = 5;

    // SciPy's simplex search stops about here; the standard errors are ten to a hundred times as large.
    private const double FitTolerance = 2e-3;

    public static Work[] All() => [Gev(), Gpd(), Garch(), Logistic(), WalkForward.Work()];

    private static Work Gev()
    {
        var (law, random) = (new Gev(1, 0.7, 0.2), new SeededRandom(SeededRandom.DefaultSeed));
        double[] maxima = [.. Enumerable.Range(0, 2139).Select(_ => law.Sample(random))];
        return new Work("gev", "GEV fit, 2,139 maxima", maxima, () =>
        {
            var fit = GevFitter.Fit(maxima);
            return () =>
                [fit.Distribution.Location, fit.Distribution.Scale, fit.Distribution.Shape, fit.LogLikelihood!.Value];
        }, FitTolerance);
    }

    private static Work Gpd()
    {
        var (tail, random) = (new Gpd(Threshold, 7.4, 0.18), new SeededRandom(SeededRandom.DefaultSeed));
        double[] values = [.. Enumerable.Range(0, 17_531)
            .Select(day => day < 152 ? tail.Sample(random) : Threshold * random.NextUniform())];
        values = [.. values.OrderBy(_ => random.NextUniform())];
        return new Work("gpd", "GPD fit, 152 of 17,531 values", values, () =>
        {
            var fit = GpdFitter.Fit(values, Threshold);
            return () => [Math.Log(fit.Distribution.Scale), fit.Distribution.Shape, fit.LogLikelihood!.Value];
        }, FitTolerance);
    }

    // The parameters are near those of Bollerslev and Ghysels' DEM/GBP returns.
    private static Work Garch()
    {
        var (law, random) = (new Garch(0, 0.0108, 0.153, 0.806), new SeededRandom(SeededRandom.DefaultSeed));
        var returns = new double[1974];
        var volatility = law.LongRunVolatility!.Value;
        for (var day = 0; day < returns.Length; day++)
        {
            returns[day] = volatility * random.NextNormal();
            volatility = law.NextVolatility(volatility, returns[day]);
        }

        return new Work("garch", "GARCH(1,1) fit, 1,974 returns", returns, () =>
        {
            var fit = GarchFitter.Fit(returns);
            return () =>
                [
                    fit.Parameters.Mean,
                    fit.Parameters.Omega,
                    fit.Parameters.Alpha,
                    fit.Parameters.Beta,
                    fit.LogLikelihood,
                ];
        }, FitTolerance);
    }

    // The draws differ, so two shares are compared: each has a standard error of at most 0.0005 on either side.
    private static Work Logistic()
    {
        var law = new LogisticLaw(Dimension, Alpha);
        var rows = new double[Draws * Dimension];
        return new Work("logistic", "A million logistic draws, d = 11", [], () =>
        {
            law.Sample(new SeededRandom(SeededRandom.DefaultSeed), rows);
            return () => [Share(row => row[0] <= Bound), Share(row => row.Max() <= Bound)];
        }, Tolerance: 3e-3);

        double Share(Func<double[], bool> test) => rows.Chunk(Dimension).Count(test) / (double)Draws;
    }
}
