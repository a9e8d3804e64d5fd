using System.Globalization;

namespace EvtCluster.Extremes;

/// <summary>
/// A level of VaR or ES, such as 0.99. It carries its tail probability, which keeps its precision where one minus the
/// level would not.
/// </summary>
public readonly record struct Level
{
    private Level(double value, double tail) => (Value, Tail) = (value, tail);

    /// <summary>The probability of a smaller loss, in (0, 1).</summary>
    public double Value { get; }

    /// <summary>The probability of a larger loss, in (0, 1).</summary>
    public double Tail { get; }

    /// <summary>
    /// The level <paramref name="value"/>, read as the decimal that it prints as: the tail of 0.99 is the double 0.01.
    /// </summary>
    /// <exception cref="InputException">The value is not strictly between 0 and 1.</exception>
    public static Level Of(double value)
    {
        if (!(value > 0 && value < 1))
        {
            throw new InputException(FormattableString.Invariant(
                $"The level {value} is not between 0 and 1. Give `levels` or `level` as a fraction, such as 0.99."));
        }

        var printed = decimal.Parse(
            value.ToString(CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);
        return new Level(
            value, double.Parse((1 - printed).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
    }

    /// <summary>The level that is exceeded with probability <paramref name="tail"/>.</summary>
    /// <exception cref="InputException">The probability is not strictly between 0 and 1.</exception>
    public static Level OfTail(double tail) => tail is > 0 and < 1
        ? new Level(1 - tail, tail)
        : throw new InputException(
            FormattableString.Invariant($"The tail probability {tail} is not between 0 and 1. Give one such as 0.01."));

    /// <inheritdoc/>
    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}
