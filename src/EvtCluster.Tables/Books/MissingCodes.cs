using System.Collections.Frozen;
using System.Globalization;

namespace EvtCluster.Tables.Books;

/// <summary>Finds the numbers, such as -99.99 and 9999, that agencies write where they have no value.</summary>
internal static class MissingCodes
{
    private const int FewestToJudge = 10;
    private const int SuspiciousRepeats = 3;

    /// <summary>What codes become when percentages are divided by 100.</summary>
    private static readonly FrozenDictionary<double, double> Scaled = new Dictionary<double, double>
    {
        [-0.99] = -99,
        [-0.999] = -99.9,
        [-0.9999] = -99.99,
        [-9.99] = -999,
        [-9.999] = -999.9,
        [-9.9999] = -999.99,
    }.ToFrozenDictionary();

    private static readonly FrozenSet<double> Codes = (
        from whole in Enumerable.Range(2, 8)
        from fraction in Enumerable.Range(0, 5)
        from sign in new[] { -1, 1 }
        select sign * double.Parse(
            $"{new string('9', whole)}.{new string('9', fraction)}", CultureInfo.InvariantCulture))
        .Concat([-888, -8888, -777, -7777, -999.25, -32767, -32768, -1e30, 1e30, 1e20, -1e20, 1e36, .. Scaled.Keys])
        .ToFrozenSet();

    /// <summary>The code as the file has it.</summary>
    public static double AsWritten(double code) => Scaled.GetValueOrDefault(code, code);

    /// <summary>The codes that lie far outside a column's other values, or that recur as real values do not.</summary>
    public static List<double> In(double[] values)
    {
        var counts = new Dictionary<double, int>();
        var (least, most, others) = (double.PositiveInfinity, double.NegativeInfinity, 0);
        foreach (var value in values)
        {
            // A value within the range of those before it stands out only by recurring.
            if ((value <= -99 || value < least || value > most) && Codes.Contains(value))
            {
                counts[value] = counts.GetValueOrDefault(value) + 1;
            }
            else if (!double.IsNaN(value))
            {
                (least, most) = (Math.Min(least, value), Math.Max(most, value));
                others++;
            }
        }

        return others < FewestToJudge ? [] : [.. counts.Keys.Where(code => StandsOut(code) || Recurs(code))];

        bool StandsOut(double code) =>
            (code <= -99 && least >= 0) || Math.Abs(code) > (code > 0 ? 3 : 2) * Math.Max(-least, most);

        bool Recurs(double code) => code <= -99 && counts[code] >= SuspiciousRepeats
            && (code < least || counts[code] > SuspiciousRepeats * UsualRepeats(values, code));
    }

    // Among whole numbers of a narrow range, -99 recurs as often as its neighbours do.
    private static double UsualRepeats(double[] values, double code)
    {
        var near = Array.FindAll(values, value => value != code && Math.Abs((value / code) - 1) < 0.2);
        return near.Length == 0 ? 0 : near.CountBy(value => value).Max(group => group.Value) / 2.0;
    }
}
