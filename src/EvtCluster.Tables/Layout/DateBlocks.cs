using EvtCluster.Tables.Cells;

namespace EvtCluster.Tables.Layout;

/// <summary>
/// Finds series that stand side by side, each after its own column of dates, as terminals export them.
/// </summary>
internal static class DateBlocks
{
    /// <summary>Each block's columns, its dates first; null where one column of dates serves the whole table.</summary>
    /// <param name="chosen">The column of dates that the user named, if any.</param>
    public static int[][]? Find(Sample sample, Header header, int[] dated, string? chosen)
    {
        if (dated.Length < 2)
        {
            return null;
        }

        int[][] blocks = [.. dated.Zip(
            [.. dated.Skip(1), header.Names.Length], (first, next) => Enumerable.Range(first, next - first).ToArray())];
        bool HoldsNumbers(int column) => sample.KindOf(column) == CellKind.Number;
        bool StartsLater(int column) => sample.KindOf(column) == CellKind.Missing && header.Names[column].Length > 0;
        var eachHasSeries = Array.TrueForAll(
            blocks, block => block.Skip(1).Any(column => HoldsNumbers(column) || StartsLater(column)));
        var numbersComeFirst = Enumerable.Range(0, dated[0])
            .Any(column => HoldsNumbers(column) && !Headings.IsIndex(header.Names[column]));
        if (!eachHasSeries || numbersComeFirst)
        {
            return null;
        }

        // A claim's day of loss and day of payment belong to one row, and their headings have nothing in common.
        var oneIsMeant = chosen is not null || dated.Count(column => Headings.IsDate(header.Names[column])) == 1;
        return oneIsMeant && !AreAlike(sample, header, blocks) ? null : blocks;
    }

    private static bool AreAlike(Sample sample, Header header, int[][] blocks)
    {
        var stems = blocks.Select(block => Headings.Letters(header.Names[block[0]])).Where(stem => stem.Length > 0);
        return stems.Distinct().Count() <= 1
            || blocks.SkipLast(1)
                .All(block => sample.KindOf(block[^1]) == CellKind.Missing && header.Names[block[^1]] == "")
            || blocks.Skip(1).All(block => header.Names[block[1]] is [_, ..] series
                && Words(header.Names[block[0]]).Intersect(Words(series), StringComparer.OrdinalIgnoreCase).Any());
    }

    private static string[] Words(string heading) =>
        heading.Split([' ', '_', '.', '-'], StringSplitOptions.RemoveEmptyEntries);
}
