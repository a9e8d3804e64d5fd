using System.Globalization;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>Numbers as advice states them.</summary>
internal static class Wording
{
    /// <summary>The least number of three significant digits above a positive one, so that it can be typed back and still cover.</summary>
    public static double RoundUp(double value)
    {
        var exponent = (int)Math.Floor(Math.Log10(value)) - 2;
        var digits = Math.Floor(value / Math.Pow(10, exponent) * (1 + 1e-9)) + 1;
        return double.Parse(FormattableString.Invariant($"{digits}e{exponent}"), CultureInfo.InvariantCulture);
    }

    public static string Amount(double value) =>
        value.ToString(Math.Abs(value) is >= 1000 and < 1e15 ? "N0" : "G4", CultureInfo.InvariantCulture);

    public static string Percent(double fraction) => (100 * fraction).ToString("G6", CultureInfo.InvariantCulture) + "%";
}
