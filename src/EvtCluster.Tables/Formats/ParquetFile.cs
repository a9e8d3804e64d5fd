using ParquetSharp;

namespace EvtCluster.Tables.Formats;

/// <summary>Parquet files, a few rows at a time. The field names count as row 1.</summary>
internal static class ParquetFile
{
    private const string Format = "Parquet";

    public static Sheet Open(MemoryStream content, ReadLimits limits) => SheetOpener.Decode(Format, () =>
    {
        using var file = new ParquetFileReader(content, leaveOpen: true);
        var schema = file.FileMetaData.Schema;
        limits.CheckColumns(schema.NumColumns);
        var fields = Enumerable.Range(0, schema.NumColumns)
            .Select(place => ParquetField.Of(place, schema.Column(place)))
            .OfType<ParquetField>().ToList();

        // A list is a P&L vector only where no plain column holds the numbers.
        var hasPlainSeries = fields.Exists(field => field is { IsList: false, HoldsFractions: true });
        fields.RemoveAll(field => field.IsList && hasPlainSeries);
        var rows = CheckSize(file, fields, limits);
        return new Sheet("parquet", Rows(content, fields))
        {
            HeaderRow = 1,
            CountRows = _ => rows,
            UtcColumns = [.. fields.Where(field => field.IsInUtc).Select(field => field.Name)],
        };
    });

    /// <summary>Checks the counts that the file states, before any row is read, and returns that of the rows.</summary>
    private static long CheckSize(ParquetFileReader file, List<ParquetField> fields, ReadLimits limits)
    {
        var (rows, bytes) = (0L, 0L);
        for (var index = 0; index < file.FileMetaData.NumRowGroups; index++)
        {
            using var group = file.RowGroup(index);
            limits.CheckRows(rows = checked(rows + Math.Abs(group.MetaData.NumRows)));
            limits.CheckBytes(bytes = checked(bytes + Math.Abs(group.MetaData.TotalByteSize)));
        }

        // Whole numbers may be dates or row labels, so they are counted once that is known.
        limits.CheckValues(rows * fields.Count(field => field.HoldsFractions));
        return rows;
    }

    private static IEnumerable<Row> Rows(MemoryStream content, List<ParquetField> fields)
    {
        var row = new Row();
        row.Begin(1);
        fields.ForEach(field => row.Add(field.Name));
        yield return row;
        using var file = SheetOpener.Decode(Format, () => new ParquetFileReader(content, leaveOpen: true));
        for (var index = 0; index < file.FileMetaData.NumRowGroups; index++)
        {
            using var group = SheetOpener.Decode(Format, () => file.RowGroup(index));
            var cursors = new List<ParquetCursor>();
            try
            {
                SheetOpener.Decode(Format, () =>
                {
                    fields.ForEach(field => cursors.Add(field.Open(group)));
                    return cursors;
                });
                var next = () => Fill(row, cursors);
                for (var left = group.MetaData.NumRows; left > 0; left--)
                {
                    yield return SheetOpener.Decode(Format, next);
                }
            }
            finally
            {
                cursors.ForEach(cursor => cursor.Dispose());
            }
        }
    }

    private static Row Fill(Row row, List<ParquetCursor> cursors)
    {
        row.Begin(row.Number + 1);
        foreach (var cursor in cursors)
        {
            cursor.AddCellTo(row);
        }

        return row;
    }
}
