using System.Globalization;
using System.Text.RegularExpressions;
using EvtCluster.Extremes;

namespace EvtCluster.Reports;

/// <summary>Reads an amount as a person types or pastes it: 560000, 560,000, 560 000, 560k or 1.5m.</summary>
public static partial class TypedAmount
{
    /// <param name="what">The name of the field, for the message.</param>
    /// <exception cref="InputException">It is no number, or its commas could be a decimal mark, as in 1,5.</exception>
    public static double Parse(string what, string text)
    {
        var parts = Shape().Match(text.Trim().Replace('−', '-'));
        var digits = string.Concat(parts.Groups["whole"].Value.Where(char.IsAsciiDigit));
        var power = parts.Groups["power"].Value.ToLowerInvariant() switch
        {
            "k" => "e3",
            "m" => "e6",
            "bn" => "e9",
            var exponent => exponent,
        };
        var plain = parts.Groups["sign"].Value + digits + parts.Groups["fraction"].Value + power;
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
            && double.IsFinite(amount)
            ? amount
            : throw new InputException(
                $"{what} is '{text}', which is no amount. "
                + "Write it as 560000, 560,000 or 560k, with a point for decimals.");
    }

    /// <summary>A fraction, or with a percent sign hundredths: 0.975 and 97.5% are the very same number.</summary>
    public static double ParseShare(string what, string text) => text.TrimEnd().EndsWith('%')
        ? double.Parse(
            (Parse(what, text.TrimEnd()[..^1]) / 100).ToString("G15", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture)
        : Parse(what, text);

    /// <summary>Thousands are separated and no digit is lost, so that a form can be saved as it was shown.</summary>
    public static string Write(double? amount)
    {
        var grouped = amount?.ToString("#,0.###############", CultureInfo.InvariantCulture);
        return grouped is null || Parse("", grouped) == amount
            ? grouped ?? ""
            : amount!.Value.ToString("R", CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(
        """
        \A (?<sign>[-+]?)
        (?<whole> [1-9][0-9]{0,2} (?<mark>[,'’_\p{Zs}]) [0-9]{3} (\k<mark> [0-9]{3})* | [0-9]* )
        (?<fraction> \. [0-9]* )? \s? (?<power> e[-+]?[0-9]+ | k | m | bn )? \z
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Shape();
}
