using System.Security.Cryptography;
using System.Text.Json;
using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Grains;

/// <summary>The names of datasets, portfolios, schedules and keys, and the ids made from content.</summary>
internal static class Names
{
    public const int MaxLength = 64;

    /// <summary>
    /// Names stand in URLs, file names and metric labels, so they keep to characters that are safe in all three.
    /// </summary>
    public static bool IsValid(string? name) => name is { Length: > 0 and <= MaxLength }
        && char.IsAsciiLetterOrDigit(name[0])
        && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.');

    public static string Checked(string what, string? name) => IsValid(name)
        ? name!
        : throw new InputException(
            $"'{name}' cannot name a {what}. Use up to {MaxLength} letters, digits, '-', '_' and '.', "
            + "starting with a letter or digit.");

    public static RefusalException NotFound(string what, string name) =>
        new(Refusal.NotFound, $"There is no {what} '{name}'. Check the spelling against the list of {what}s.");

    /// <summary>The same 80 bits for the same parts.</summary>
    public static string IdOf(params object?[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(parts, EvtJson.Options)), 0, 10);

    public static string NewId() => RandomNumberGenerator.GetHexString(20, lowercase: true);
}
