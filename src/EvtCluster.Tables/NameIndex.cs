using System.Globalization;
using System.Text;
using EvtCluster.Extremes;
using Fastenshtein;

namespace EvtCluster.Tables;

/// <summary>Finds assets and columns by name, regardless of case and spaces.</summary>
internal sealed class NameIndex(IReadOnlyList<string> names)
{
    private readonly ILookup<string, int> places = Enumerable.Range(0, names.Count)
        .ToLookup(index => Key(names[index]));

    public static string Key(string name) =>
        string.Concat(Tidy(name).Where(letter => letter != ' ')).ToUpperInvariant();

    /// <summary>The name as it is shown: composed, without invisible marks, and with single plain spaces.</summary>
    public static string Tidy(string name)
    {
        if (!Ascii.IsValid(name))
        {
            var visible = name.EnumerateRunes()
                .Where(rune =>
                    Rune.GetUnicodeCategory(rune) is not (UnicodeCategory.Format or UnicodeCategory.OtherNotAssigned));
            name = string.Concat(visible).Normalize();
        }

        return string.Join(' ', name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    public bool Contains(string name) => places.Contains(Key(name));

    /// <param name="asker">Where the name came from, such as "`column`".</param>
    public int Find(string name, string asker)
    {
        int[] matches = [.. places[Key(name)]];
        return matches.Length switch
        {
            1 => matches[0],
            0 => throw new InputException(
                $"The data has no {Wording.Quote(name)}, which is named in {asker}. {Suggestion(name)}"),
            _ => throw new InputException(
                $"{matches.Length} columns are called {Wording.Quote(name)}, regardless of case and spaces. "
                + "Give each its own name."),
        };
    }

    private string Suggestion(string name)
    {
        var typed = new Levenshtein(Key(Wording.Shorten(name)));
        var nearest = names.MinBy(known => typed.DistanceFrom(Key(Wording.Shorten(known)))) ?? "";
        return $"The nearest name is {Wording.Quote(nearest)}. "
            + $"Correct the name, or choose among {Wording.Names(names)}.";
    }
}
