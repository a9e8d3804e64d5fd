using System.Globalization;

namespace EvtCluster.Tables.Cells;

/// <summary>
/// A cell's value if the decimal mark is a point, and if it is a comma; NaN where it cannot be read that way.
/// </summary>
internal readonly record struct NumberReadings(double ByPoint, double ByComma)
{
    public double By(DecimalMark mark) => mark == DecimalMark.Point ? ByPoint : ByComma;
}

/// <summary>Reads a number as spreadsheets and vendors write it, under both decimal marks.</summary>
internal static class NumberText
{
    private const int Longest = 80;
    private const int ExactDigits = 15;

    private static readonly string[] Currencies =
    [
        "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "CNY", "HKD",
        "SGD", "INR",
        "KRW", "BRL", "MXN", "ZAR", "US$", "HK$", "NZ$", "CA$", "AU$", "R$", "C$", "A$", "S$", "kr.", "kr", "Fr.", "zł",
        "Kč",
    ];

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool TryRead(ReadOnlySpan<char> text, out NumberReadings readings)
    {
        readings = new NumberReadings(double.NaN, double.NaN);
        if (text.Length > Longest || !TryStrip(ref text, out var negative, out var percent))
        {
            return false;
        }

        var exponent = 0;
        if (text.IndexOfAny('e', 'E') is > 0 and var at)
        {
            var power = text[(at + 1)..];
            var unicodeMinus = power is ['−', ..];
            if (!short.TryParse(
                unicodeMinus ? power[1..] : power,
                NumberStyles.AllowLeadingSign,
                CultureInfo.InvariantCulture,
                out var written))
            {
                return false;
            }

            exponent = unicodeMinus ? -written : written;
            text = text[..at];
        }

        // Moving the exponent, unlike dividing by 100, gives exactly the double of the same figure written as a
        // fraction.
        exponent -= percent ? 2 : 0;
        var sign = negative ? -1 : 1;
        readings = new NumberReadings(sign * Value(text, '.', exponent), sign * Value(text, ',', exponent));
        return !double.IsNaN(readings.ByPoint) || !double.IsNaN(readings.ByComma);
    }

    /// <summary>A hundredth of a number: exactly the double of the same figure written as a fraction.</summary>
    public static double Hundredth(double value)
    {
        Span<char> text = stackalloc char[Longest];
        value.TryFormat(text, out var length, provider: CultureInfo.InvariantCulture);
        text[length] = '%';
        return TryRead(text[..(length + 1)], out var readings) ? readings.ByPoint : value;
    }

    /// <summary>The common case, quickly: a sign, digits and a known decimal mark.</summary>
    public static bool TryReadPlain(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        var point = mark == DecimalMark.Point ? '.' : ',';
        var negative = text is ['-', ..];
        var (mantissa, digits, whole) = (0L, 0, -1);
        value = double.NaN;
        foreach (var letter in negative ? text[1..] : text)
        {
            if (char.IsAsciiDigit(letter))
            {
                mantissa = (mantissa * 10) + (letter - '0');
                digits++;
            }
            else if (letter == point && whole < 0)
            {
                whole = digits;
            }
            else
            {
                return false;
            }
        }

        if (digits is 0 or > ExactDigits)
        {
            return digits > 0 && mark == DecimalMark.Point
                && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
                && double.IsFinite(value);
        }

        // Both operands are exact, so the quotient is the correctly rounded value.
        value = (negative ? -mantissa : mantissa) / PowersOfTen[whole < 0 ? 0 : digits - whole];
        return true;
    }

    // Takes signs, brackets, a currency and a percent sign off both ends, in whatever order they stand.
    private static bool TryStrip(ref ReadOnlySpan<char> text, out bool negative, out bool percent)
    {
        var (signs, units) = (0, 0);
        (negative, percent) = (false, false);
        while (signs <= 1 && units <= 1 && (text = text.Trim().Trim("\u200B\u200E\u200F")).Length > 0)
        {
            if ((char.IsAsciiDigit(text[0]) || text[0] is '.' or ',') && char.IsAsciiDigit(text[^1]))
            {
                return true;
            }

            var (front, back) = (0, 0);
            if (text is ['(', .., ')'] || IsMinus(text[0]) || IsMinus(text[^1]))
            {
                (front, back) = text[0] == '(' && text[^1] == ')' ? (1, 1) : SignPlace(text);
                negative = true;
                signs++;
            }
            else if (text[0] is '+' or '\'')
            {
                front = 1;
                signs += text[0] == '+' ? 1 : 0;
            }
            else if (text[^1] == '%')
            {
                (back, percent) = (1, true);
                units++;
            }
            else if ((front = CurrencyLength(text, atEnd: false)) > 0 || (back = CurrencyLength(text, atEnd: true)) > 0)
            {
                units++;
            }
            else
            {
                return text is [>= '0' and <= '9', .., '.'];
            }

            text = text[front..^back];
        }

        return false;
    }

    public static bool IsCurrency(string text) => Currencies.Contains(text) || text is "$" or "€" or "£" or "¥";

    private static (int Front, int Back) SignPlace(ReadOnlySpan<char> text) => IsMinus(text[0]) ? (1, 0) : (0, 1);

    private static bool IsMinus(char letter) => letter is '-' or '−' or '–' or '‐' or '‑' or '－';

    private static int CurrencyLength(ReadOnlySpan<char> text, bool atEnd)
    {
        var edge = atEnd ? text[^1] : text[0];
        if (char.IsAsciiDigit(edge))
        {
            return 0;
        }

        foreach (var currency in Currencies)
        {
            if (atEnd
                ? text.EndsWith(currency, StringComparison.Ordinal)
                : text.StartsWith(currency, StringComparison.Ordinal))
            {
                return currency.Length;
            }
        }

        return char.GetUnicodeCategory(edge) == UnicodeCategory.CurrencySymbol ? 1 : 0;
    }

    private static double Value(ReadOnlySpan<char> text, char mark, int exponent)
    {
        var at = text.IndexOf(mark);
        var whole = at < 0 ? text : text[..at];
        var fraction = at < 0 ? [] : text[(at + 1)..];
        if (fraction.ContainsAnyExceptInRange('0', '9') || !IsWellGrouped(whole))
        {
            return double.NaN;
        }

        Span<char> plain = stackalloc char[Longest + 8];
        var length = 0;
        foreach (var letter in text)
        {
            if (char.IsAsciiDigit(letter))
            {
                plain[length++] = letter;
            }
        }

        plain[length++] = 'e';
        (exponent - fraction.Length)
            .TryFormat(plain[length..], out var written, provider: CultureInfo.InvariantCulture);
        return double.TryParse(
            plain[..(length + written)], NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value) ? value : double.NaN;
    }

    // Threes, or the Indian twos before a last three.
    private static bool IsWellGrouped(ReadOnlySpan<char> whole)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return true;
        }

        var separator = whole[first];
        if (first is 0 or > 3 || whole[0] == '0'
            || !(separator is '.' or ',' or '\'' or '’' || char.IsWhiteSpace(separator)))
        {
            return false;
        }

        var groups = whole[(first + 1)..];
        foreach (var range in groups.Split(separator))
        {
            var mayBeTwo = separator == ',' && first <= 2 && range.End.Value < groups.Length;
            if (groups[range].ContainsAnyExceptInRange('0', '9')
                || !(groups[range].Length == 3 || (mayBeTwo && groups[range].Length == 2)))
            {
                return false;
            }
        }

        return true;
    }
}
