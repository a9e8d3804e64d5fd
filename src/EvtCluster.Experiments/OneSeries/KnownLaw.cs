using EvtCluster.Extremes;
using EvtCluster.Extremes.Numerics;
using MathNet.Numerics.Distributions;

namespace EvtCluster.Experiments.OneSeries;

/// <summary>A law to simulate from, whose true quantiles are known.</summary>
internal sealed record KnownLaw(string Name, Func<SeededRandom, double> Draw, Func<double, double> Survival)
{
    public static KnownLaw Pareto3 { get; } = new(
        "Pareto(3)", random => Math.Exp(random.NextExponential() / 3), x => Math.Pow(Math.Max(1, x), -3));

    /// <summary>Blanchet's Example 3: a Pareto(1.1) loss, with 50 added once it exceeds 5.</summary>
    public static KnownLaw ShiftedPareto { get; } = new(
        "Shifted Pareto",
        random => Math.Exp(random.NextExponential() / 1.1) is var x && x > 5 ? x + 50 : x,
        x => Math.Pow(x > 55 ? x - 50 : Math.Clamp(x, 1, 5), -1.1));

    /// <summary>
    /// Blanchet's Example 4: an exponential loss of mean 8, plus a St Petersburg one a fifth of the time.
    /// </summary>
    public static KnownLaw StPetersburg { get; } = new(
        "St Petersburg",
        random =>
            (8 * random.NextExponential())
                + (random.NextUniform() < 0.2 ? Math.Pow(2, Math.Ceiling(-Math.Log2(random.NextUniform()))) : 0),
        x => (0.8 * Math.Exp(-Math.Max(0, x) / 8))
            + (0.2 * Enumerable.Range(1, 60)
                .Sum(k => Math.Pow(2, -k) * Math.Exp(-Math.Max(0, x - Math.Pow(2, k)) / 8))));

    public static KnownLaw Lognormal { get; } = new(
        "Lognormal", random => Math.Exp(random.NextNormal()), x => x > 0 ? Normal.CDF(0, 1, -Math.Log(x)) : 1);

    public static KnownLaw Student5 { get; } = new(
        "Student t(5)",
        random => random.NextNormal() / Math.Sqrt(
            ((2 * (random.NextExponential() + random.NextExponential())) + Math.Pow(random.NextNormal(), 2)) / 5),
        x => StudentT.CDF(0, 1, 5, -x));

    /// <summary>Normal losses whose volatility is five times as high on one day in fifty.</summary>
    public static KnownLaw RegimeMixture { get; } = new(
        "Regime mixture",
        random => random.NextNormal() * (random.NextUniform() < 0.02 ? 5 : 1),
        x => (0.98 * Normal.CDF(0, 1, -x)) + (0.02 * Normal.CDF(0, 5, -x)));

    public double TailQuantile(double tail) => MonotoneRoot.From(x => tail - Survival(x), 1, 1, 1e12);

    public LossSeries Sample(int count, SeededRandom random) =>
        new(Enumerable.Range(0, count).Select(_ => Draw(random)));
}
