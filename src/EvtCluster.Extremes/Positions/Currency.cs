namespace EvtCluster.Extremes.Positions;

/// <summary>Currency codes, and the hundredths in which some exchanges quote.</summary>
internal static class Currency
{
    private static readonly Dictionary<string, string> Hundredths = new()
    {
        ["GBX"] = "GBP",
        ["ZAC"] = "ZAR",
        ["ILA"] = "ILS",
        ["USX"] = "USD",
    };

    /// <summary>
    /// The code in capitals, or null if the text is none. By convention GBp and USd are not GBP and USD.
    /// </summary>
    public static string? CodeOf(string text) => text.Trim() switch
    {
        "GBp" => "GBX",
        "USd" => "USX",
        "ZAr" => "ZAC",
        "ILs" => "ILA",
        { Length: 3 or 4 } code when code.All(char.IsAsciiLetter) => code.ToUpperInvariant(),
        _ => null,
    };

    /// <summary>The code that an option gives.</summary>
    public static string Require(string option, string text) => CodeOf(text) ?? throw new InputException(
        $"`{option}` has {Wording.Quote(text)}, which is not a currency's code. Give one such as USD.");

    /// <summary>The currency that rates are quoted for, and how much of it one unit of this one is.</summary>
    public static (string Code, double Share) MajorOf(string code) =>
        Hundredths.TryGetValue(code, out var major) ? (major, 0.01) : (code, 1);
}
