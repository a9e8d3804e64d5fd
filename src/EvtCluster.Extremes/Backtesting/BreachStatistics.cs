using EvtCluster.Extremes.Numerics;
using MathNet.Numerics;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>The Basel Committee's zones for a count of breaches.</summary>
public enum TrafficLight
{
    /// <summary>
    /// A right model gives this many breaches or fewer under 95% of the time: up to 4 in 250 days at 0.99.
    /// </summary>
    Green,

    /// <summary>Under 99.99% of the time: 5 to 9 in 250 days at 0.99.</summary>
    Yellow,

    /// <summary>More breaches than that.</summary>
    Red,
}

/// <summary>A test's statistic, and the chance of one at least as extreme if the forecasts were right.</summary>
public sealed record TestOutcome(double Statistic, double PValue);

/// <summary>
/// Tests of how often a VaR was breached, and of whether the breaches came together. They work in logarithms.
/// </summary>
public static class BreachStatistics
{
    /// <summary>
    /// Kupiec's likelihood ratio for the breach rate, χ² with 1 degree of freedom. Too few breaches fail it as well.
    /// </summary>
    /// <exception cref="InputException">
    /// There is no forecast, or the breaches are negative or outnumber the forecasts.
    /// </exception>
    public static TestOutcome Kupiec(int forecasts, int breaches, Level level)
    {
        Check(forecasts, breaches);
        var halved = Deviance(breaches, forecasts * level.Tail)
            + Deviance(forecasts - breaches, forecasts * level.Value);
        return ChiSquared(2 * halved, freedom: 1);
    }

    /// <summary>
    /// Christoffersen's likelihood ratio for a breach being independent of the day before, χ² with 1 degree of freedom.
    /// </summary>
    public static TestOutcome Independence(ReadOnlySpan<bool> breached)
    {
        var pairs = new double[2, 2];
        for (var day = 1; day < breached.Length; day++)
        {
            pairs[breached[day - 1] ? 1 : 0, breached[day] ? 1 : 0]++;
        }

        double Pair(int before, int after) => Deviance(
            pairs[before, after],
            (pairs[before, 0] + pairs[before, 1]) * (pairs[0, after] + pairs[1, after]) / pairs.Cast<double>().Sum());
        return ChiSquared(2 * (Pair(0, 0) + Pair(0, 1) + Pair(1, 0) + Pair(1, 1)), freedom: 1);
    }

    /// <summary>
    /// Christoffersen's test of the rate and independence together: the sum of the two, χ² with 2 degrees of freedom.
    /// </summary>
    /// <exception cref="InputException">There is no forecast.</exception>
    public static TestOutcome ConditionalCoverage(ReadOnlySpan<bool> breached, Level level) =>
        ChiSquared(
            Kupiec(breached.Length, breached.Count(true), level).Statistic + Independence(breached).Statistic,
            freedom: 2);

    /// <summary>
    /// The Basel zone, by the committee's binomial rule, for any length and level. No breach at all is always green.
    /// </summary>
    /// <exception cref="InputException">
    /// There is no forecast, or the breaches are negative or outnumber the forecasts.
    /// </exception>
    public static TrafficLight Zone(int forecasts, int breaches, Level level)
    {
        Check(forecasts, breaches);
        var more = ChanceOfAtLeast(forecasts, breaches + 1, level);
        return (breaches, more) switch
        {
            (0, _) or (_, > 0.05) => TrafficLight.Green,
            (_, > 0.0001) => TrafficLight.Yellow,
            _ => TrafficLight.Red,
        };
    }

    /// <summary>The binomial chance that a right VaR is breached at least so often.</summary>
    internal static double ChanceOfAtLeast(int forecasts, int breaches, Level level) => breaches switch
    {
        0 => 1,
        _ when breaches > forecasts => 0,
        _ => SpecialFunctions.BetaRegularized(breaches, forecasts - breaches + 1, level.Tail),
    };

    /// <summary>
    /// The most breaches whose Clopper-Pearson upper bound on the rate is still within the level's tail; -1 where even
    /// none is too many.
    /// </summary>
    internal static int MostBreachesThatProveCover(int forecasts, Level level, double confidence)
    {
        var breaches = -1;
        while (ChanceOfAtLeast(forecasts, breaches + 2, level) >= confidence)
        {
            breaches++;
        }

        return breaches;
    }

    /// <summary>The shortest record that can prove cover, by having no breach.</summary>
    internal static double FewestForecastsThatProveCover(Level level, double confidence) =>
        Math.Ceiling(Precise.Log1p(-confidence) / Precise.Log1p(-level.Tail));

    private static double Deviance(double seen, double due) => seen == 0 ? 0 : seen * Math.Log(seen / due);

    private static TestOutcome ChiSquared(double statistic, int freedom)
    {
        statistic = Math.Max(0, statistic);
        return new TestOutcome(
            statistic, freedom == 1 ? SpecialFunctions.Erfc(Math.Sqrt(statistic / 2)) : Math.Exp(-statistic / 2));
    }

    private static void Check(int forecasts, int breaches)
    {
        if (forecasts < 1 || breaches < 0 || breaches > forecasts)
        {
            throw new InputException(
                $"{breaches} breaches in {forecasts} forecasts cannot be. "
                + "Give at least one forecast, and no more breaches.");
        }
    }
}
