namespace EvtCluster.Extremes.Margins;

/// <summary>The checks that the distributions share.</summary>
internal static class Parameter
{
    public static void Check(string law, double location, double scale, double shape)
    {
        if (!(double.IsFinite(location) && double.IsFinite(shape) && double.IsFinite(scale) && scale > 0))
        {
            throw new InputException(FormattableString.Invariant(
                $"A {law} has location {location}, scale {scale} and shape {shape}. ")
                + "Give finite numbers, with a positive scale.");
        }
    }

    public static double Probability(double value) => value is >= 0 and <= 1
        ? value
        : throw new InputException(
            FormattableString.Invariant($"The probability {value} is not between 0 and 1. Give one such as 0.99."));
}
