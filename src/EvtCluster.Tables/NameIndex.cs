using System.Globalization;
using System.Text;
using EvtCluster.Extremes;
using Fastenshtein;

namespace EvtCluster.Tables;

/// <summary>Finds assets and columns by name. An exact match wins; failing one, case and spaces are ignored.</summary>
internal sealed class NameIndex(IReadOnlyList<string> names)
{
    private readonly ILookup<string, int> places = Enumerable.Range(0, names.Count)
        .ToLookup(place => Key(names[place]));

    public IReadOnlyList<string> Names => names;

    public static string Key(string name) => Narrow(Unspaced(name)).ToUpperInvariant();

    /// <summary>The name as it is shown: composed, without invisible marks, and with single plain spaces.</summary>
    public static string Tidy(string name)
    {
        if (!Ascii.IsValid(name))
        {
            var visible = name.EnumerateRunes().Where(rune =>
                Rune.GetUnicodeCategory(rune) is not (UnicodeCategory.Format or UnicodeCategory.OtherNotAssigned));
            name = string.Concat(visible).Normalize();
        }

        return string.Join(' ', name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    public bool Contains(string name) => places.Contains(Key(name));

    /// <summary>Null where no name matches, or several do equally well.</summary>
    public int? TryFind(string name) => Matches(name) is [var only] ? only : null;

    /// <param name="asker">Where the name came from, such as "the positions".</param>
    public int Find(string name, string asker) => Matches(name) switch
    {
        [var only] => only,
        [] => throw new InputException(
            $"The data has no {Wording.Quote(name)}, which is named in {asker}. {Suggestion(name)}"),
        var several => throw new InputException(
            $"{several.Count} columns match {Wording.Quote(name)} "
            + $"({Wording.Names(several.Select(place => names[place]))}). "
            + "Give each its own name, and spell it exactly."),
    };

    private static string Unspaced(string name) => Tidy(name).Replace(" ", "", StringComparison.Ordinal);

    // East Asian systems write Latin letters and digits at full width.
    private static string Narrow(string name) => Ascii.IsValid(name) ? name : string.Concat(name.Select(Narrow));

    private static char Narrow(char letter) => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter;

    private List<int> Matches(string name)
    {
        List<int> loose = [.. places[Key(name)]];
        return loose.Count > 1 && loose.FindAll(place => names[place] == Tidy(name)) is [_, ..] exact ? exact : loose;
    }

    private string Suggestion(string name)
    {
        var typed = new Levenshtein(Key(Wording.Shorten(name)));
        var nearest = names.MinBy(known => typed.DistanceFrom(Key(Wording.Shorten(known)))) ?? "";
        return $"The nearest name is {Wording.Quote(nearest)}. "
            + $"Correct the name, or choose among {Wording.Names(names)}.";
    }
}
