using System.Globalization;
using System.Numerics;
using Parquet;
using Parquet.Schema;

namespace EvtCluster.Tables.Formats;

/// <summary>Flat Parquet files, one row group at a time. The field names count as row 1.</summary>
internal static class ParquetFile
{
    private const string Format = "Parquet";

    public static Sheet Open(MemoryStream content, ReadLimits limits) => SheetOpener.Decode(Format, () =>
    {
        // The content is in memory, so the library's tasks are complete when they return.
        var file = ParquetReader.CreateAsync(content).GetAwaiter().GetResult();
        var fields = file.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray();
        var groups = file.Metadata!.RowGroups;
        var rows = groups.Sum(group => Math.Abs(group.NumRows));
        limits.CheckColumns(fields.Length);
        limits.CheckRows(rows);
        limits.CheckValues(rows * Math.Max(1, fields.Length - 2));
        limits.CheckBytes(
            groups.SelectMany(group => group.Columns).Sum(chunk => chunk.MetaData!.TotalUncompressedSize));
        var instants = file.Metadata.Schema.Where(element => element.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == true);
        return new Sheet("parquet", Rows(file, fields))
        {
            HeaderRow = 1,
            UtcColumns = [.. instants.Select(element => element.Name)],
        };
    });

    private static IEnumerable<Row> Rows(ParquetReader file, DataField[] fields)
    {
        var row = new Row();
        row.Begin(1);
        Array.ForEach(fields, field => row.Add(field.Name));
        yield return row;
        for (var index = 0; index < file.RowGroupCount; index++)
        {
            var (count, columns) = SheetOpener.Decode(Format, () =>
            {
                using var group = file.OpenRowGroupReader(index);
                return (group.RowCount, Array.ConvertAll(fields, field => Column(group, field)));
            });
            for (var at = 0; at < count; at++)
            {
                row.Begin(row.Number + 1);
                foreach (var addCell in columns)
                {
                    addCell(row, at);
                }

                yield return row;
            }
        }
    }

    private static Action<Row, int> Column(
        ParquetRowGroupReader group, DataField field) => Type.GetTypeCode(field.ClrType) switch
    {
        TypeCode.Double => Numbers<double>(group, field),
        TypeCode.Int64 => Numbers<long>(group, field),
        TypeCode.Int32 => Numbers<int>(group, field),
        TypeCode.Int16 => Numbers<short>(group, field),
        TypeCode.SByte => Numbers<sbyte>(group, field),
        TypeCode.UInt64 => Numbers<ulong>(group, field),
        TypeCode.UInt32 => Numbers<uint>(group, field),
        TypeCode.UInt16 => Numbers<ushort>(group, field),
        TypeCode.Byte => Numbers<byte>(group, field),
        TypeCode.Single => Values<float>(group, field, (row, value) => row.Add(AsPrinted(value))),
        TypeCode.Decimal => Values<decimal>(group, field, (row, value) => row.Add(AsPrinted(value))),
        TypeCode.DateTime =>
            Values<DateTime>(group, field, (row, value) => row.Add(value.ToString("s", CultureInfo.InvariantCulture))),
        _ when field.ClrType == typeof(DateOnly) =>
            Values<DateOnly>(group, field, (row, value) => row.Add(value.ToString("O", CultureInfo.InvariantCulture))),
        _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => Texts(group, field),
        _ => (row, _) => row.Add(field.ClrType.Name),
    };

    // A float's 5.92 stands for the decimal 5.92, not for 5.920000076.
    private static double AsPrinted(IFormattable value) =>
        double.Parse(value.ToString(null, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static Action<Row, int> Numbers<T>(ParquetRowGroupReader group, DataField field)
        where T : struct, INumber<T> => Values<T>(group, field, (row, value) => row.Add(double.CreateChecked(value)));

    private static Action<Row, int> Values<T>(ParquetRowGroupReader group, DataField field, Action<Row, T> add)
        where T : struct
    {
        if (!field.IsNullable)
        {
            var required = new T[group.RowCount];
            group.ReadAsync(field, required.AsMemory()).AsTask().GetAwaiter().GetResult();
            return (row, at) => add(row, required[at]);
        }

        var values = new T?[group.RowCount];
        group.ReadAsync(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
        return (row, at) =>
        {
            if (values[at] is { } value)
            {
                add(row, value);
            }
            else
            {
                row.Add("");
            }
        };
    }

    private static Action<Row, int> Texts(ParquetRowGroupReader group, DataField field)
    {
        var texts = new string?[group.RowCount];
        group.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
        return (row, at) => row.Add(texts[at]);
    }
}
