namespace EvtCluster.Extremes.Dependence;

/// <summary>Asset names for a message or a table cell, cut short where there are many.</summary>
internal static class NameList
{
    public static string Of(IReadOnlyList<string> names, int most = 12) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most} more" : "");
}
