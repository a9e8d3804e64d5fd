using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables;

/// <summary>
/// Reads a file of prices, returns or losses, in one pass and in any of the forms that docs/files.md lists.
/// </summary>
public static class TableReader
{
    /// <param name="stream">Read synchronously to its end, and left open.</param>
    /// <param name="source">The file's name, for messages.</param>
    /// <exception cref="InputException">
    /// The file is ambiguous, damaged, too large or without a usable column.
    /// </exception>
    public static Table Read(
        Stream stream, string source, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new ReadOptions();
        return SheetOpener.Read(stream, source, options, sheet => Read(sheet, source, options), cancellation);
    }

    /// <summary>
    /// Joins files on their dates. A file of one series with a heading such as Close is named after the file.
    /// </summary>
    /// <exception cref="InputException">A table has no dates, or two disagree about a value.</exception>
    public static Table Join(IReadOnlyList<Table> tables, ReadOptions? options = null) =>
        tables is [var only] ? only : TableMerger.Join(tables, options ?? new ReadOptions());

    private static Table Read(Sheet sheet, string source, ReadOptions options)
    {
        using var rows = sheet.Rows.GetEnumerator();
        var headerRow = sheet.HeaderRow ?? options.HeaderRow;
        var sample = new Sample(rows, headerRow ?? 0);
        var header = Header.Of(sample, headerRow);
        var roles = ColumnRoles.Of(sample, header, options);
        var body = new Body(header, roles, options, rowsMayBeShort: sheet.Delimiter is not null);
        foreach (var row in sample.From(header.FirstData))
        {
            body.Add(row);
        }

        var days = body.Dates?.Finish();
        var arranged = Arrangement.Of(body, days, Finish(body, header, roles, sheet), roles.AssetIsNamed, options);
        var filled = FilledRows(arranged.Columns);
        var emptyRows = arranged.Columns.First(column => column.Values is not null).Values!.Length - filled.Length;
        var columns = arranged.Columns
            .Select(column => column.Problem is null ? column : column with { Problem = $"{source}: {column.Problem}" })
            .Select(column =>
                emptyRows == 0 ? column : column.Map(values => Array.ConvertAll(filled, row => values[row])));
        var titles = sample.Rows.Take(header.FirstData).Where(row => row != header.Row).ToList();
        var file = new FileDescription(source, sheet.Format)
        {
            Sheet = sheet.Name,
            Encoding = sheet.Encoding,
            Delimiter = sheet.Delimiter,
            DecimalMark = NumberColumn.Agreed(body.Columns),
            HeaderRow = header.Row?.Number,
            Layout = arranged.Layout,
            DateColumn = body.Dates?.Name,
            DateForm = body.Dates?.Description,
            RowOrder = days is null ? null : RowOrder(days),
            TitleRows = titles.Count,
            NoteRows = body.Notes.Count,
        };
        var warnings = ReadingWarnings.From(
            source, ReadingWarnings.Of(sheet, header, titles, body, arranged, emptyRows, options));
        return new Table(
            arranged.Days is { } all ? Array.ConvertAll(filled, row => all[row]) : null,
            [.. columns],
            new Provenance([file], warnings, arranged.Repeats is null ? null : $"{source}: {arranged.Repeats}"));
    }

    private static Column[] Finish(Body body, Header header, ColumnRoles roles, Sheet sheet)
    {
        var mark = NumberColumn.Agreed(body.Columns);
        var columns = new List<Column>();
        foreach (var (column, place) in body.Columns.Zip(roles.Values))
        {
            var values = column.Finish(mark, sheet.ImpliesDecimalPoint);
            if (!column.IsEmpty)
            {
                columns.Add(new Column(column.Name, values, column.Problem, column.IsText));
            }
            else if (header.Names[place].Length > 0)
            {
                var problem = $"Column {Wording.Quote(column.Name)} is empty. Fill it, or use another.";
                columns.Add(new Column(column.Name, null, problem, IsText: true, IsEmpty: true));
            }
        }

        return [.. columns];
    }

    private static int[] FilledRows(Column[] columns)
    {
        var usable = columns.Select(column => column.Values).OfType<double[]>().ToArray();
        if (usable.Length == 0)
        {
            throw new InputException(columns.OrderBy(column => column.IsText).FirstOrDefault()?.Problem
                ?? "The file has no column of numbers. Check `header-row`, `date-column` and `delimiter`.");
        }

        return [.. Enumerable.Range(0, usable[0].Length)
            .Where(row => Array.Exists(usable, values => !double.IsNaN(values[row])))];
    }

    private static string RowOrder(int[] days) =>
        days.Zip(days.Skip(1))
            .All(pair => pair.First <= pair.Second)
            ? "oldest first"
            : Calendar.IsNewestFirst(days) ? "newest first" : "unsorted";
}
