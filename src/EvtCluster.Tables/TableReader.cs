using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;
using EvtCluster.Tables.Layout;
using EvtCluster.Tables.Versions;

namespace EvtCluster.Tables;

/// <summary>Reads a file of prices, returns or losses, in any of the forms that docs/files.md lists.</summary>
public sealed class TableReader
{
    private readonly Sheet sheet;
    private readonly string source;
    private readonly ReadOptions options;

    private TableReader(Sheet sheet, string source, ReadOptions options) =>
        (this.sheet, this.source, this.options) = (sheet, source, options);

    /// <param name="stream">
    /// Read synchronously, and left open. If it can seek, too large a table is refused before it is held in memory.
    /// </param>
    /// <param name="source">The file's name, for messages.</param>
    /// <exception cref="InputException">
    /// The file is ambiguous, damaged, too large or without a usable column.
    /// </exception>
    public static Table Read(
        Stream stream, string source, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new ReadOptions();
        return SheetOpener.Read(
            stream, source, options, sheet => new TableReader(sheet, source, options).Read(), cancellation);
    }

    /// <summary>
    /// Joins files on their dates. A file of one series with a heading such as Close is named after the file.
    /// </summary>
    /// <exception cref="InputException">A table has no dates, or two disagree about a value.</exception>
    public static Table Join(IReadOnlyList<Table> tables, ReadOptions? options = null) =>
        tables is [var only] ? only : TableMerger.Join(tables, options ?? new ReadOptions());

    private Table Read()
    {
        var headerRow = sheet.HeaderRow ?? options.HeaderRow;
        var fromHeader = options is { Table: null, HeaderRow: > 1 }
            ? sheet.Rows.SkipWhile(row => row.Number < headerRow)
            : sheet.Rows;
        using var rows = TableSplitter.Select(fromHeader, options.Table).GetEnumerator();
        var sample = new Sample(rows, headerRow ?? 0);
        if (VectorLayout.Find(sample, options) is { } vectors)
        {
            return Finish(vectors.Arrange(), sample, vectors.Header, bodies: [], warnings: []);
        }

        var header = StackedHeader.Resolve(sample, Header.Of(sample.RequireValues(), headerRow), options.ValueColumn);
        var filter = new RowFilter(header, options.Where, "where");
        var bodies = Array.ConvertAll(
            ColumnRoles.Of(sample, header, options, filter.Columns),
            roles => new Body(sample, header, roles, options, rowsMayBeShort: sheet.Delimiter is not null));
        var budget = new ValueBudget(sheet, bodies, options);
        foreach (var row in filter.Apply(sample.From(header.FirstData)))
        {
            foreach (var body in bodies)
            {
                body.Add(row);
            }

            budget.Spend(row);
        }

        var mark = NumberColumn.Agreed(bodies.SelectMany(body => body.Columns));
        var blocks = Array.ConvertAll(bodies, body => Arrangement.Of(body, header, sheet, mark, options));
        var arranged = blocks is [var only] ? only : Arrangement.SideBySide(blocks, options.Limits);
        var warnings = bodies.Zip(blocks, (body, block) => ReadingWarnings.Of(sheet, header, body, block, options));
        return Finish(arranged, sample, header, bodies, warnings.SelectMany(own => own).Distinct());
    }

    private Table Finish(
        Arrangement arranged, Sample sample, Header header, Body[] bodies, IEnumerable<Warning> warnings)
    {
        var filled = RowRules.WithoutEmptyRows(arranged);
        var emptyRows = RowRules.RowCount(arranged) - RowRules.RowCount(filled);

        // In a lone column a blank line is an empty cell.
        if (header.Names.Length == 1 && options.Where.Count == 0
            && bodies is [{ RowNumbers: [var first, .., var last] numbers }])
        {
            emptyRows += last - first + 1 - numbers.Count;
        }

        List<SkippedRow> titles = [.. sample.Rows.Take(header.FirstData)
            .Where(row => row != header.Row && !header.Layers.Contains(row)).Select(SkippedRow.Of)];
        List<SkippedRow> notes = [.. bodies.SelectMany(body => body.Notes).Distinct()];
        var dates = bodies.FirstOrDefault()?.Dates;
        var file = new FileDescription(source, sheet.Format)
        {
            Sheet = sheet.Name,
            Encoding = sheet.Encoding,
            Delimiter = sheet.Delimiter,
            DecimalMark = NumberColumn.Agreed(bodies.SelectMany(body => body.Columns)),
            HeaderRow = header.Row?.Number,
            Layout = arranged.Layout,
            DateColumn = dates?.Name,
            DateForm = dates?.Description,
            RowOrder = arranged.RowOrder,
            TitleRows = titles.Count,
            NoteRows = notes.Count,
        };
        Warning?[] all =
        [
            ReadingWarnings.Encoding(sheet, arranged.Columns.Select(column => column.Name)),
            ReadingWarnings.Skipped([.. titles, .. notes]),
            ReadingWarnings.EmptyRows(emptyRows),
            .. warnings,
            .. arranged.Warnings,
        ];
        var table = RowRules.Apply(filled, options);
        return new Table(
            table.Days,
            Array.ConvertAll(table.Columns, column => column with { Problem = FromSource(column.Problem) }),
            new Provenance([file], ReadingWarnings.From(source, all.OfType<Warning>()), FromSource(table.Repeats)));
    }

    private string? FromSource(string? text) => text is null ? null : $"{source}: {text}";
}
