using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;

namespace EvtCluster.Tables.Formats;

/// <summary>Finds the delimiter by trying each on a text's first lines.</summary>
internal static class Delimiters
{
    private const string Letters = ",;\t|";

    public static Delimiter? Of(char letter) =>
        Letters.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var at ? (Delimiter)at : null;

    public static char Letter(Delimiter delimiter) => Letters[(int)delimiter];

    /// <summary>Null where the text is one column.</summary>
    public static Delimiter? Detect(IReadOnlyList<string> lines, DecimalMark? mark)
    {
        var byComma = RowsWithValues(lines, Delimiter.Comma);
        var other = new[] { Delimiter.Semicolon, Delimiter.Tab, Delimiter.Bar }
            .Select(delimiter => (Delimiter: delimiter, Rows: RowsWithValues(lines, delimiter)))
            .MaxBy(trial => trial.Rows);

        // Commas also stand inside numbers, so another delimiter that works wins over them.
        if (other.Rows > 0 && 2 * other.Rows >= byComma)
        {
            return other.Delimiter;
        }

        return byComma > 0 && !CommasAreInsideNumbers(lines, mark) ? Delimiter.Comma : null;
    }

    private static int RowsWithValues(IReadOnlyList<string> lines, Delimiter delimiter) => lines
        .Where(line => line.Contains(Letter(delimiter), StringComparison.Ordinal))
        .Select(line => DelimitedText.Split(line, Letter(delimiter)))
        .Count(row =>
            row.Count > 1 && Enumerable.Range(0, row.Width).Any(column => CellKinds.Of(row, column).IsValue()));

    private static bool CommasAreInsideNumbers(IReadOnlyList<string> lines, DecimalMark? mark)
    {
        var above = lines.TakeWhile(line => !NumberText.TryRead(line, out _)).ToList();
        var numbers = lines.Where(line => NumberText.TryRead(line, out _)).ToList();
        var split = lines.Skip(above.Count)
            .Count(line => line.Contains(',', StringComparison.Ordinal) && !NumberText.TryRead(line, out _));
        if (numbers.Count <= 2 * split || numbers.Count < above.Count)
        {
            return false;
        }

        if (above.Count > 0)
        {
            return DelimitedText.Split(above[^1], ',').Count == 1;
        }

        return mark is DecimalMark.Comma || numbers.Any(line => !line.Contains(',', StringComparison.Ordinal))
            ? true
            : throw new InputException($"{Wording.Quote(numbers[0])} may be one number or two, and no header tells. "
                + "Give `decimal=comma` for one column, or `delimiter=comma` for two.");
    }
}
