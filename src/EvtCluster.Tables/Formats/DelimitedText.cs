using System.Text;
using EvtCluster.Extremes;
using nietras.SeparatedValues;

namespace EvtCluster.Tables.Formats;

/// <summary>CSV and its relatives.</summary>
internal static class DelimitedText
{
    private const int SampleLines = 120;

    // Stands for the delimiter of a text with one column: the parser must have one, and this one is in no number.
    private const char NoDelimiter = '`';

    public static Sheet Open(BoundedStream content, ReadOptions options)
    {
        var detected = TextEncoding.Detect(content.Head, options.Encoding);
        var encoding = detected ?? TextEncoding.Western;
        var lines = FirstLines(content, encoding);
        var declared = lines.Count > 0
            && lines[0].Trim('"', ' ') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var letter, ..]
            ? Delimiters.Of(letter)
            : null;
        var delimiter = options.Delimiter ?? declared ?? Delimiters.Detect(lines, options.DecimalMark);
        var text = new StreamReader(content, encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
        var rows = delimiter switch
        {
            null => Rows(text, NoDelimiter, options.Limits),
            Delimiter.Space when !HasSingleSpaces(lines) => Decoded(new SpacedText(lines).Rows(text, options.Limits)),
            { } known => Rows(text, Delimiters.Letter(known), options.Limits),
        };
        return new Sheet("text", declared is null ? rows : rows.SkipWhile(row => row.IsBlank).Skip(1))
        {
            Encoding = encoding.WebName,
            EncodingIsAssumed = detected is null,
            Delimiter = delimiter,
        };
    }

    public static Row Split(string line, char delimiter)
    {
        var row = new Row();
        using var parser = Dialect(delimiter).FromText(line);
        if (parser.MoveNext())
        {
            Fill(row, 1, parser);
        }

        return row;
    }

    private static SepReaderOptions Dialect(char delimiter) =>
        new(new Sep(delimiter)) { HasHeader = false, DisableColCountCheck = true };

    // Where one space is the delimiter, two in a row stand round an empty cell. The last line may be cut short.
    private static bool HasSingleSpaces(List<string> lines) => lines.Count > 2
        && Split(lines[0], ' ').Count is var width && SpacedText.Cells(lines[0]).Count() == width
        && lines.SkipLast(1).All(line => Split(line, ' ').Count == width && SpacedText.Cells(line).Count() <= width)
        && !lines.Exists(line => SpacedText.Cells(line).Any(cell => cell[0] != '"' && cell.Split(' ').Length > 1));

    private static List<string> FirstLines(BoundedStream content, Encoding encoding)
    {
        var lenient = (Encoding)encoding.Clone();
        lenient.DecoderFallback = DecoderFallback.ReplacementFallback;
        var head = lenient.GetString(content.Head).TrimStart('\uFEFF');
        var isMarkupOrJson = head.AsSpan()
            .TrimStart() is ['<', '!' or '?' or 'h' or 'H', ..] or ['{' or '[', '"' or '{' or '\n', ..];
        if (isMarkupOrJson || head.AsSpan().TrimEnd('\0').Contains('\0'))
        {
            throw new InputException(
                "The file is not CSV, TSV, Excel or Parquet. Save the table in one of these formats.");
        }

        var lines = new List<string>();
        using var reader = new StringReader(head);
        while (lines.Count < SampleLines && reader.ReadLine() is { } line)
        {
            // Of a run of comments only the last counts, which may be the header.
            if (line.StartsWith('#') && lines is [.., ['#', ' ', ..] or "#"])
            {
                lines[^1] = line;
            }
            else if (!string.IsNullOrWhiteSpace(line))
            {
                lines.Add(line);
            }
        }

        return lines;
    }

    private static IEnumerable<Row> Rows(TextReader text, char delimiter, ReadLimits limits)
    {
        var row = new Row();
        using var parser = Parsing(row, () => Dialect(delimiter).From(text));
        var next = parser.MoveNext;

        // The parser misnumbers the first row of a text without a header, so a row starts where the one before it
        // ended.
        for (var line = 1; Parsing(row, next); line = parser.Current.LineNumberToExcl)
        {
            limits.CheckColumns(parser.Current.ColCount);
            Fill(row, line, parser);
            CheckQuotes(line, parser);
            yield return row;
        }
    }

    private static IEnumerable<Row> Decoded(IEnumerable<Row> rows)
    {
        using var each = rows.GetEnumerator();
        for (Func<bool> next = each.MoveNext; Parsing(each.Current, next);)
        {
            yield return each.Current;
        }
    }

    private static T Parsing<T>(Row last, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (DecoderFallbackException)
        {
            throw new InputException(
                "The text starts as UTF-8 and goes on as something else. Give its code page with `encoding`.");
        }
        catch (NotSupportedException)
        {
            throw new InputException(
                $"Row {last.Number + 1} is over the limit of 16 million characters. "
                + "Look for a quote that is not closed.");
        }
    }

    private static void Fill(Row row, int line, SepReader parser)
    {
        var parsed = parser.Current;
        row.Begin(line);
        for (var column = 0; column < parsed.ColCount; column++)
        {
            // Ctrl-Z and NUL pad the end of files from old systems; Excel protects a cell as ="text".
            var cell = parsed[column].Span;
            cell = cell is [> '"' and <= '9', ..] and [.., > ' ']
                ? cell
                : cell.Trim().TrimEnd("\u001A\0").TrimStart('\uFEFF');
            cell = cell is ['=', '"', ..] ? cell[1..] : cell;
            if (cell is ['"', .. var quoted, '"'])
            {
                cell = quoted.Contains('"')
                    ? quoted.ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
                    : quoted;
            }

            row.Add(cell);
        }
    }

    // A stray quote makes the parser swallow the rows up to the next one.
    private static void CheckQuotes(int line, SepReader parser)
    {
        var parsed = parser.Current;
        for (var column = 0; parsed.LineNumberToExcl > line + 1 && column < parsed.ColCount; column++)
        {
            var cell = parsed[column].Span;
            if (cell.ContainsAny('\n', '\r') && cell.Trim() is not ['"', .., '"'])
            {
                throw new InputException($"Row {line} has a quote (\") that is not closed. Remove or close it.");
            }
        }
    }
}
