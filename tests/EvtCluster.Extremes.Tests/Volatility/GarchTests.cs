using System.Text.Json;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Volatility;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EvtCluster.Extremes.Tests.Volatility;

public class GarchTests
{
    private static readonly double[] DemGbp =
        [.. Repository.Column(Repository.Sample("dem-gbp.csv"), 0).Select(gain => -gain)];

    internal static double[] Simulate(Garch model, int days, int seed)
    {
        var (random, volatility, losses) = (new SeededRandom(seed), model.LongRunVolatility!.Value, new double[days]);
        for (var day = 0; day < days; day++)
        {
            var shock = volatility * random.NextNormal();
            losses[day] = model.Mean + shock;
            volatility = Math.Sqrt(model.Omega + ((model.Alpha + (shock > 0 ? model.Gamma : 0)) * shock * shock)
                + (model.Beta * volatility * volatility));
        }

        return losses;
    }

    [Fact]
    public void Matches_the_DEM_GBP_benchmark()
    {
        var fit = GarchFitter.Fit(DemGbp);

        Assert.Equal(-0.00619, -fit.Parameters.Mean, 5);
        Assert.Equal(0.01076, fit.Parameters.Omega, 5);
        Assert.Equal(0.1531, fit.Parameters.Alpha, 4);
        Assert.Equal(0.8060, fit.Parameters.Beta, 4);
        Assert.Empty(fit.Warnings);
    }

    // garchFit(~garch(1, 1), dem2gbp, cond.dist = "QMLE") and its predict(). fGarch's standard errors come from
    // numerical derivatives.
    [Fact]
    public void Agrees_with_fGarch_on_likelihood_forecast_and_robust_errors()
    {
        var fit = GarchFitter.Fit(DemGbp);

        Assert.Equal(-1106.608, fit.LogLikelihood, 3);
        Assert.Equal(0.3833961, fit.NextVolatility, 1e-6);
        Assert.Equal(1, fit.StandardErrors!.Mean / 0.009186, 0.02);
        Assert.Equal(1, fit.StandardErrors.Omega / 0.006424, 0.02);
        Assert.Equal(1, fit.StandardErrors.Alpha / 0.053056, 0.02);
        Assert.Equal(1, fit.StandardErrors.Beta / 0.071684, 0.02);
    }

    // garchFit(~aparch(1, 1), delta = 2, include.delta = FALSE), with α = a(1 - g)² and γ = 4ag. Its recursion starts a
    // little differently.
    [Fact]
    public void Agrees_with_fGarch_on_the_asymmetric_model()
    {
        var model = GarchFitter.Fit(DemGbp, asymmetric: true).Parameters;

        Assert.Equal(0.007907, model.Mean, 1e-5);
        Assert.Equal(0.011234, model.Omega, 1e-5);
        Assert.Equal(0.14047, model.Alpha, 1e-4);
        Assert.Equal(0.80143, model.Beta, 1e-4);
        Assert.Equal(0.02840, model.Gamma, 1e-4);
    }

    [Theory]
    [InlineData(1e-9, 0, false)]
    [InlineData(1e12, 0, true)]
    [InlineData(3, 1e5, true)]
    public void Does_not_depend_on_unit_or_origin(double unit, double origin, bool asymmetric)
    {
        var plain = GarchFitter.Fit(DemGbp, asymmetric);
        var moved = GarchFitter.Fit([.. DemGbp.Select(loss => origin + (unit * loss))], asymmetric);

        Assert.Equal(plain.Parameters.Alpha, moved.Parameters.Alpha, 1e-7);
        Assert.Equal(plain.Parameters.Beta, moved.Parameters.Beta, 1e-7);
        Assert.Equal(plain.Parameters.Gamma, moved.Parameters.Gamma, 1e-7);
        Assert.Equal(plain.NextMean, (moved.NextMean - origin) / unit, 1e-7);
        Assert.Equal(plain.NextVolatility, moved.NextVolatility / unit, 1e-7);
        Assert.Equal(plain.LogLikelihood, moved.LogLikelihood + (DemGbp.Length * Math.Log(unit)), 1e-5);
    }

    [Theory]
    [InlineData(nameof(GarchForm.Symmetric))]
    [InlineData(nameof(GarchForm.Asymmetric))]
    [InlineData(nameof(GarchForm.AsymmetricAboutSampleMean))]
    public void Derivatives_match_finite_differences(string form)
    {
        const double step = 1e-6;
        var likelihood = new GarchLikelihood(DemGbp, Enum.Parse<GarchForm>(form));
        var point = Vector.Build.Dense(((double[])[0.2, 0.07, 0.7, 0.25, 0.05])[..likelihood.Dimension]);
        var (gradient, curvature) = likelihood.Derivatives(point);
        var first = likelihood.HoldsMean ? 1 : 0;
        for (var i = first; i < point.Count; i++)
        {
            var nudge = Vector.Build.Dense(point.Count, j => i == j ? step : 0);
            var slope = (likelihood.Value(point + nudge) - likelihood.Value(point - nudge)) / (2 * step);
            var bend = (likelihood.Derivatives(point - nudge).Gradient
                - likelihood.Derivatives(point + nudge).Gradient) / (2 * step);

            Assert.Equal(slope, gradient[i], 1e-4);
            Assert.InRange((bend - curvature.Row(i)).Skip(first).Max(Math.Abs), 0, 1e-3);
        }
    }

    [Fact]
    public void Recovers_an_asymmetric_model_within_its_standard_errors()
    {
        var truth = new Garch(-0.05, 0.02, 0.03, 0.88, 0.12);
        var fit = GarchFitter.Fit(Simulate(truth, 20_000, seed: 3), asymmetric: true);
        var (model, errors) = (fit.Parameters, fit.StandardErrors!);

        Assert.Equal(truth.Mean, model.Mean, 3 * errors.Mean);
        Assert.Equal(truth.Omega, model.Omega, 3 * errors.Omega);
        Assert.Equal(truth.Alpha, model.Alpha, 3 * errors.Alpha);
        Assert.Equal(truth.Beta, model.Beta, 3 * errors.Beta);
        Assert.Equal(truth.Gamma, model.Gamma, 3 * errors.Gamma!.Value);
        Assert.InRange(errors.Gamma.Value, 0.002, 0.02);
    }

    [Fact]
    public void Converges_on_data_without_clusters_and_beats_a_constant_variance()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new SeededRandom(seed);
            double[] losses =
                [.. Enumerable.Range(0, 300).Select(_ => random.NextNormal() / Math.Sqrt(random.NextUniform() + 0.02))];
            var mean = losses.Average();
            var constant =
                -losses.Length * (1 + Math.Log(Math.Tau * losses.Average(loss => (loss - mean) * (loss - mean)))) / 2;
            var fit = GarchFitter.Fit(losses, asymmetric: seed % 2 == 0);

            Assert.InRange(fit.LogLikelihood, constant - 1e-6, constant + 40);
            Assert.DoesNotContain(fit.Warnings, warning => warning.Code == "garch-not-converged");
            var stored = JsonSerializer.Deserialize<GarchFit>(
                JsonSerializer.Serialize(fit, EvtJson.Options), EvtJson.Options)!;
            Assert.Equal(fit.Parameters, stored.Parameters);
        }
    }

    [Fact]
    public void Warns_of_stale_prices() =>
        Assert.Contains(
            GarchFitter.Fit([.. DemGbp[..400], .. new double[400]]).Warnings,
            warning => warning.Code == "garch-boundary");

    [Fact]
    public void Warns_of_one_loss_that_swamps_the_rest() =>
        Assert.Contains(
            GarchFitter.Fit([.. DemGbp, 1e4, 0]).Warnings, warning =>
                warning.Message.Contains("1975", StringComparison.Ordinal));

    [Fact]
    public void Refuses_what_cannot_be_fitted()
    {
        static string Refusal(double[] losses) => Assert.Throws<InputException>(() => GarchFitter.Fit(losses)).Message;

        Assert.Contains("needs 100", Refusal(DemGbp[..99]), StringComparison.Ordinal);
        Assert.Contains("constant", Refusal(new double[200]), StringComparison.Ordinal);
        Assert.Contains("finite", Refusal([.. DemGbp, double.NaN]), StringComparison.Ordinal);
    }

    [Fact]
    public void Ten_day_variance_follows_the_closed_form()
    {
        var model = new Garch(0.1, 0.05, 0.1, 0.8, 0.06);
        var fit =
            new GarchFit
            {
                Parameters = model,
                Asymmetric = true,
                LogLikelihood = 0,
                NextVolatility = 2,
                Residuals = (double[])[-1, 1],
            };
        var longRun = model.Omega / (1 - 0.93);
        var variance = Enumerable.Range(0, 10).Sum(day => longRun + (Math.Pow(0.93, day) * (4 - longRun)));

        var totals = GarchSimulation.TotalLosses(
            fit, null, days: 10, paths: 200_000, seed: 1, TestContext.Current.CancellationToken);

        Assert.Equal(1, totals.Average(), 0.05);
        Assert.Equal(1, totals.Average(total => (total - 1) * (total - 1)) / variance, 0.01);
    }

    [Fact]
    public void One_simulated_day_has_the_fitted_tail()
    {
        var fit = GarchFitter.Fit(DemGbp);
        var tail = GpdFitter.Fit(fit.Residuals.Span, threshold: 1.2);
        var quantile = fit.NextMean
            + (fit.NextVolatility * tail.Distribution.TailQuantile(0.002 * DemGbp.Length / tail.Exceedances));
        double[] Draw(Gpd? law) =>
            GarchSimulation.TotalLosses(fit, law, 1, 500_000, seed: 2, TestContext.Current.CancellationToken);

        Assert.Equal(1000, Draw(tail.Distribution).Count(loss => loss > quantile), 100.0);
        Assert.True(Draw(tail.Distribution).Max() > Draw(null).Max());
        Assert.Equal(Draw(tail.Distribution), Draw(tail.Distribution));
    }
}
