using System.Globalization;
using System.Text.Json;

namespace EvtCluster.Extremes;

/// <summary>
/// Reads option values as users type them, so that flags, query parameters and forms give the same errors.
/// </summary>
internal static class OptionText
{
    public static double Number(string option, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : throw new InputException(
                $"`{option}` has '{text}', which is not a number. Write it with a decimal point, such as 0.99.");

    public static double[] Numbers(string option, string text) =>
        [.. text.Split(',').Select(item => Number(option, item))];

    public static int Integer(string option, string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new InputException(
                $"`{option}` has '{text}', which is not a whole number up to {int.MaxValue}. Give one such as 100.");

    public static DateOnly Date(string option, string text) =>
        DateOnly.TryParseExact(
            text.Trim(), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw new InputException($"`{option}` has '{text}', which is not a date. Write it like 2024-01-31.");

    public static T Choice<T>(string option, string text)
        where T : struct, Enum
    {
        foreach (var choice in Enum.GetValues<T>())
        {
            if (Name(choice).Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                return choice;
            }
        }

        throw new InputException(
            $"`{option}` has '{text}'. Choose one of: {string.Join(", ", Enum.GetValues<T>().Select(Name))}.");
    }

    /// <summary>A choice as it is spelt on the command line and in JSON, such as <c>max-stable</c>.</summary>
    public static string Name<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());
}
