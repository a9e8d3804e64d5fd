using CsCheck;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Tests.OneSeries;

/// <summary>What the tests of one series share.</summary>
internal static class Checks
{
    public static LossSeries Danish { get; } = new(Repository.Column(Repository.Sample("danish-fire.csv"), 1));

    public static LossSeries PortPirie { get; } = new(Repository.Column(Repository.Sample("port-pirie.csv"), 0));

    public static LossSeries DemGbp { get; } = new(
        Repository.Column(Repository.Sample("dem-gbp.csv"), 0).Select(gain => -gain));

    public static void Close(double expected, double? actual, double relative) =>
        Assert.True(
            Math.Abs(expected - (actual ?? double.NaN)) <= relative * Math.Abs(expected),
            $"Expected {expected}, found {actual}.");

    /// <summary>Checks a property on the same cases in every run; CsCheck's own seed fixes only the first.</summary>
    public static void Always<T>(this Gen<T> cases, Action<T> holds, int count = 200)
    {
        for (var i = 1u; i <= count; i++)
        {
            cases.Sample(holds, seed: new PCG(i, 20_200_101).ToString(), iter: 1, threads: 1);
        }
    }

    public static Gen<double> Between(double low, double high) =>
        Gen.Double.Unit.Select(unit => low + ((high - low) * unit));

    public static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    public static Gen<double> PowerOfTen(double low, double high) =>
        Between(low, high).Select(power => Math.Pow(10, power));

    public static double[] Draw(ITailDistribution law, int count, int seed)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(_ => law.Sample(random))];
    }

    public static RiskOptions Options(string flags) => RiskOptions.Parse(Flags(flags));

    /// <summary>From text such as "model=gev block=1".</summary>
    public static Dictionary<string, string> Flags(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(flag => flag.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);

    public static RiskResult Risk(this LossSeries series, string flags) => RiskAnalysis.Run(series, Options(flags));

    public static string[] Codes(this RiskResult result) => [.. result.Warnings.Select(warning => warning.Code)];

    /// <summary>
    /// The least value of a function with one minimum in a range, by golden sections: slow, and unlike any search in
    /// the library.
    /// </summary>
    public static double Least(Func<double, double> function, double low, double high)
    {
        const double golden = 0.6180339887498949;
        var (left, right) = (high - (golden * (high - low)), low + (golden * (high - low)));
        var (atLeft, atRight) = (function(left), function(right));
        for (var step = 0; step < 60; step++)
        {
            if (atLeft < atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                atLeft = function(left = high - (golden * (high - low)));
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                atRight = function(right = low + (golden * (high - low)));
            }
        }

        return Math.Min(atLeft, atRight);
    }
}
