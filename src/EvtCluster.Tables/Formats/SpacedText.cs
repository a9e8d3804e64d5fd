using System.Text.RegularExpressions;
using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;

namespace EvtCluster.Tables.Formats;

/// <summary>
/// Text whose columns are set apart by spaces. Where they line up, a word's place tells its column, so that a blank
/// cell or a name with a space in it shifts nothing.
/// </summary>
internal sealed partial class SpacedText
{
    private const int LongestLine = 16 << 20;

    /// <summary>The places that each column covers; empty where the lines do not line up.</summary>
    private readonly List<Word> columns;
    private readonly int width;

    /// <param name="lines">The first lines that are not blank.</param>
    public SpacedText(IReadOnlyList<string> lines)
    {
        var data = lines.Where(IsData).Select(Words).ToList();
        width = data.CountBy(words => words.Count).OrderBy(group => group.Value).LastOrDefault().Key;
        var usual = data.FindAll(words => words.Count == width);
        columns = LinedUp(data) ?? LinedUp(usual) ?? [];
        var above = HeaderIn([.. lines.TakeWhile(line => !IsData(line))]);
        if (columns.Count > 0 && above is not null && Words(above).Count > columns.Count)
        {
            // A column that is blank in the first rows shows only in the header.
            columns = Merged([.. columns, .. Phrases(above).Where(phrase => !columns.Exists(phrase.Overlaps))]);
        }

        width = columns.Count > 0 ? columns.Count : width;
    }

    /// <summary>
    /// Whether the line is several cells with a value among them, and not one value with spaces in it.
    /// </summary>
    public static bool IsTabular(string line) =>
        !CellKinds.Of(line.AsSpan().Trim()).IsValue() && IsData(line) && Words(line).Count > 1;

    public static IEnumerable<string> Cells(string line) => Words(line).Select(word => word.In(line).ToString());

    public IEnumerable<Row> Rows(TextReader text, ReadLimits limits)
    {
        var row = new Row();
        var number = 1;
        for (var line = ReadLine(text, number); line is not null;)
        {
            var next = ReadLine(text, number + 1);
            var words = Words(line);
            limits.CheckColumns(words.Count);
            row.Begin(number++);
            Fill(row, line, words, next);
            yield return row;
            line = next;
        }
    }

    // pandas prints the name of the dates on a line of its own, under the other names.
    private static string? HeaderIn(List<string> above) =>
        above is [.., var names, var last] && last.TrimEnd() is var label && Words(label).Count == 1
            && names.StartsWith(new string(' ', label.Length + 1), StringComparison.Ordinal)
            ? label + names[label.Length..]
            : above.LastOrDefault();

    private static string? ReadLine(TextReader text, int number)
    {
        var line = new System.Text.StringBuilder();
        int letter;
        while ((letter = text.Read()) is not (-1 or '\n' or '\r'))
        {
            if (line.Append((char)letter).Length > LongestLine)
            {
                throw new InputException($"Row {number} is over the limit of 16 million characters. Check the file.");
            }
        }

        if (letter == '\r' && text.Peek() == '\n')
        {
            text.Read();
        }

        return letter == -1 && line.Length == 0 ? null : line.ToString().TrimEnd('\u001A', '\0');
    }

    // Prose may hold a number too, but it neither starts with one nor is half made of them.
    private static bool IsData(string line)
    {
        var kinds = Words(line).ConvertAll(word => CellKinds.Of(word.In(line)));
        var values = kinds.Count(kind => kind.IsValue());
        return values > 0 && !line.StartsWith('#') && (kinds[0] == CellKind.Date || kinds[^1] != CellKind.Text)
            && (kinds[0].IsValue() || 3 * values >= kinds.Count);
    }

    private static List<Word> Words(string line)
    {
        var words = new List<Word>();
        foreach (var match in WordPattern().EnumerateMatches(line))
        {
            words.Add(new Word(match.Index, match.Index + match.Length));
        }

        return words;
    }

    private static IEnumerable<Word> Phrases(string line) =>
        PhrasePattern().Matches(line).Select(match => new Word(match.Index, match.Index + match.Length));

    private static List<Word> Merged(IEnumerable<Word> words)
    {
        var merged = new List<Word>();
        foreach (var word in words.OrderBy(word => word.Start))
        {
            if (merged.Count > 0 && word.Start < merged[^1].End)
            {
                merged[^1] = merged[^1] with { End = Math.Max(word.End, merged[^1].End) };
            }
            else
            {
                merged.Add(word);
            }
        }

        return merged;
    }

    /// <summary>The stretches that the lines' words cover, if they are as many as a full line has; else null.</summary>
    private List<Word>? LinedUp(List<List<Word>> lines) =>
        Merged(lines.SelectMany(words => words)) is var stretches && stretches.Count >= width ? stretches : null;

    private void Fill(Row row, string line, List<Word> words, string? next)
    {
        // NumPy and gnuplot write the header as a comment.
        if (line.StartsWith("# ", StringComparison.Ordinal) && words.Count == width + 1 && next is not null
            && IsData(next))
        {
            words.RemoveAt(0);
        }

        var isRule = words.TrueForAll(word => word.End - word.Start > 2 && !word.In(line).ContainsAnyExcept("-=_"));
        var cells = words.Count == width ? words : Placed(line, words, next);
        foreach (var cell in isRule ? [] : cells)
        {
            row.Add(cell.In(line) is ['"', .. var quoted, '"'] ? quoted : cell.In(line));
        }
    }

    private List<Word> Placed(string line, List<Word> words, string? next)
    {
        var isData = IsData(line);
        var isHeader = !isData && (words.Count == width - 1 || (next is not null && IsData(next)));
        if (!isData && !isHeader)
        {
            return [new Word(0, line.Length)];
        }

        var pieces = isHeader && words.Count > width && Phrases(line).ToList() is var phrases
            && phrases.Count >= width - 1
            ? phrases
            : words;
        if (pieces.Count == width || columns.Count == 0)
        {
            return pieces;
        }

        var cells = new Word[width];
        foreach (var piece in pieces)
        {
            var column = columns.IndexOf(columns.MinBy(piece.DistanceTo));
            var joinsNumbers = cells[column].End > 0 && isData && CellKinds.Of(piece.In(line)) != CellKind.Text;
            if (joinsNumbers || (isData && columns.Count(piece.Overlaps) > 1))
            {
                return words;
            }

            cells[column] = cells[column].End > 0 ? cells[column] with { End = piece.End } : piece;
        }

        // A header that is one word short and does not line up has none for the row labels, as R writes it.
        var lacksLabel = isHeader && pieces.Count == width - 1
            && (cells[^1].End == 0 || cells.Count(cell => cell.End > 0) < pieces.Count);
        return lacksLabel ? [default, .. pieces] : [.. cells];
    }

    // Quoted text, a date with a month's name, a number that the next one's minus sign touches, or any other word.
    [GeneratedRegex(
        """
        "[^"]*"(?=\s|$)
        | (?i: (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?\ {1,2}[0-9]{1,2},?\ [0-9]{4}(?=\s|$)
             | [0-9]{1,2}\.?\ (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?\ [0-9]{4}(?=\s|$) )
        | -?[0-9]*\.[0-9]+(?=-[0-9]*\.[0-9])
        | [^\ \t]+
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex WordPattern();

    [GeneratedRegex(@"\S+( \S+)*")]
    private static partial Regex PhrasePattern();

    /// <summary>A stretch of a line.</summary>
    private readonly record struct Word(int Start, int End)
    {
        public ReadOnlySpan<char> In(string line) => line.AsSpan(Start..End);

        public bool Overlaps(Word other) => DistanceTo(other) < 0;

        /// <summary>The gap between the two, or minus the length that they share.</summary>
        public int DistanceTo(Word other) => Math.Max(Start, other.Start) - Math.Min(End, other.End);
    }
}
