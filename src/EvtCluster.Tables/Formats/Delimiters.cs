using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables.Formats;

/// <summary>Finds the delimiter by trying each on a text's first lines.</summary>
internal static class Delimiters
{
    private const string Letters = ",;\t| ";

    public static Delimiter? Of(char letter) =>
        Letters.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var at ? (Delimiter)at : null;

    public static char Letter(Delimiter delimiter) => Letters[(int)delimiter];

    /// <summary>Null where the text is one column.</summary>
    public static Delimiter? Detect(IReadOnlyList<string> lines, DecimalMark? mark)
    {
        if (AroundVectors(lines) is { } outer)
        {
            return outer;
        }

        var byComma = RowsWithValues(lines, Delimiter.Comma);
        var other = new[] { Delimiter.Semicolon, Delimiter.Tab, Delimiter.Bar }
            .Select(delimiter => (Delimiter: delimiter, Rows: RowsWithValues(lines, delimiter)))
            .MaxBy(trial => trial.Rows);

        // Commas also stand inside numbers, so another delimiter that works wins over them.
        if (other.Rows > 0 && 2 * other.Rows >= byComma)
        {
            return other.Delimiter;
        }

        if (AreSpaced(lines, byComma))
        {
            return Delimiter.Space;
        }

        return byComma > 0 && !CommasAreInsideNumbers(lines, mark) ? Delimiter.Comma : null;
    }

    private static int RowsWithValues(IReadOnlyList<string> lines, Delimiter delimiter) => lines
        .Where(line => line.Contains(Letter(delimiter), StringComparison.Ordinal))
        .Select(line => DelimitedText.Split(line, Letter(delimiter)))
        .Count(row =>
            row.Count > 1 && Enumerable.Range(0, row.Width)
                .Any(column => CellKinds.Of(row, column).IsValue() || VectorLayout.IsVector(row[column])));

    // Semicolons separate a vector's scenarios, and not columns, where the header above them has none.
    private static Delimiter? AroundVectors(IReadOnlyList<string> lines)
    {
        var first = lines.TakeWhile(line => !line.Contains(';', StringComparison.Ordinal)).Count();
        if (first == 0 || first == lines.Count)
        {
            return null;
        }

        return new[] { Delimiter.Tab, Delimiter.Bar, Delimiter.Comma }.Cast<Delimiter?>().FirstOrDefault(delimiter =>
        {
            var header = DelimitedText.Split(lines[first - 1], Letter(delimiter!.Value));
            var row = DelimitedText.Split(lines[first], Letter(delimiter.Value));
            var isLone = header.Count == 1 && delimiter == Delimiter.Comma && lines.Count == 2;
            return header.Count == row.Count && (header.Count > 1 || isLone)
                && row.Texts().Any(cell => VectorLayout.IsVector(cell));
        });
    }

    private static bool AreSpaced(IReadOnlyList<string> lines, int byComma)
    {
        var tabular = lines.Where(line => line.Contains(' ', StringComparison.Ordinal))
            .Where(line => !line.Contains(',', StringComparison.Ordinal) || CommasAreInsideCells(line))
            .Where(SpacedText.IsTabular).ToList();
        if (tabular.Count == 0 || 2 * tabular.Count <= byComma
            || tabular.Count <= lines.Count(line => CellKinds.Of(line.AsSpan().Trim()).IsValue()))
        {
            return false;
        }

        // "Fund 1,100" may be two cells either way, so commas give way only to a date or a header without them.
        var above = lines.TakeWhile(line => line != tabular[0]).LastOrDefault();
        return 2 * byComma < tabular.Count || CellKinds.Of(SpacedText.Cells(tabular[0]).First()) == CellKind.Date
            || (above is not null && !above.Contains(',', StringComparison.Ordinal)
                && SpacedText.Cells(above).Count() > 1);
    }

    private static bool CommasAreInsideCells(string line) => SpacedText.Cells(line)
        .All(cell => !cell.Contains(',', StringComparison.Ordinal) || (cell[0] != ',' && CellKinds.Of(cell).IsValue()));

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
            : throw new InputException(
                $"{Wording.Quote(numbers[0])} may be one number or two, and no header tells. "
                + "Give `decimal=comma` for one column, or `delimiter=comma` for two.");
    }
}
