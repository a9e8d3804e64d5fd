using System.Runtime.InteropServices;
using ParquetSharp;
using ParquetSharp.Schema;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

/// <summary>Each logical type, stored as the format's specification says, in each encoding that it allows.</summary>
public sealed class ParquetTests
{
    private const long MillisecondsADay = 86_400_000;
    private static readonly int[] Days = [14_613, 14_614, 14_622];
    private static readonly double[] Values = [5.25, -1.5, 1136];
    private static readonly long[] Hundredths = [525, -150, 113_600];

    private static readonly Dictionary<string, Field> Fields = new()
    {
        ["date"] = Plain("date", LogicalType.Date, PhysicalType.Int32, Days),
        ["milliseconds"] = Stamps(TimeUnit.Millis, 1),
        ["microseconds"] = Stamps(TimeUnit.Micros, 1000),
        ["nanoseconds"] = Stamps(TimeUnit.Nanos, 1_000_000),
        ["int96"] = Plain(
            "date", LogicalType.None, PhysicalType.Int96, [.. Days.Select(day => new Int96(0, 0, day + 2_440_588))]),
        ["string"] = Varying(
            "date", LogicalType.String, [.. Dates.Select(date => System.Text.Encoding.UTF8.GetBytes($"{date:O}"))]),
        ["double"] = Plain("A", LogicalType.None, PhysicalType.Double, Values),
        ["float"] = Plain("A", LogicalType.None, PhysicalType.Float, [.. Values.Select(value => (float)value)]),
        ["half"] = Fixed("A", LogicalType.Float16, [.. Values.Select(value => BitConverter.GetBytes((Half)value))]),
        ["decimal in 32 bits"] = Plain(
            "A", () => LogicalType.Decimal(9, 2), PhysicalType.Int32, [.. Hundredths.Select(value => (int)value)]),
        ["decimal in 64 bits"] = Plain("A", () => LogicalType.Decimal(18, 2), PhysicalType.Int64, Hundredths),
        ["decimal in 5 bytes"] = Fixed("A", () => LogicalType.Decimal(10, 2), BigEndian(5)),
        ["decimal in 25 bytes"] = Fixed("A", () => LogicalType.Decimal(59, 2), BigEndian(25)),
        ["decimal of any length"] = Varying("A", () => LogicalType.Decimal(10, 2), BigEndian(3)),
        ["time"] = Plain(
            "other", () => LogicalType.Time(false, TimeUnit.Millis), PhysicalType.Int32, [1, 2, 57_600_000]),
        ["time in nanoseconds"] = Plain(
            "other", () => LogicalType.Time(true, TimeUnit.Nanos), PhysicalType.Int64, [1L, 2, 3]),
        ["uuid"] = Fixed("other", LogicalType.Uuid, BigEndian(16)),
        ["interval"] = Fixed("other", LogicalType.Interval, BigEndian(12)),
        ["json"] = Varying("other", LogicalType.Json, [[(byte)'1'], [(byte)'2'], [(byte)'3']]),
        ["boolean"] = Plain("other", LogicalType.None, PhysicalType.Boolean, [true, false, true]),
    };

    public static TheoryData<string> Types => [.. Fields.Keys];

    [Theory]
    [MemberData(nameof(Types))]
    public void A_logical_type_is_read_in_every_encoding(string type)
    {
        var field = Fields[type];
        Encoding[] own = field.Physical switch
        {
            PhysicalType.Int32 or PhysicalType.Int64 => [Encoding.DeltaBinaryPacked, Encoding.ByteStreamSplit],
            PhysicalType.Float or PhysicalType.Double => [Encoding.ByteStreamSplit],
            PhysicalType.FixedLenByteArray => [Encoding.DeltaByteArray, Encoding.ByteStreamSplit],
            PhysicalType.ByteArray => [Encoding.DeltaByteArray, Encoding.DeltaLengthByteArray],
            _ => [],
        };
        Assert.All([Encoding.Plain, Encoding.RleDictionary, .. own], encoding =>
        {
            var table = Read(FileOf(field, encoding));
            Assert.Equal(Dates, table.Dates);
            Assert.Equal(Values, table.ValuesOf(Assert.Single(table.Assets)).ToArray());
        });
    }

    [Fact]
    public void An_unsigned_number_keeps_its_top_bit() => Assert.Equal(
        [1, 4_294_967_295, 2],
        Read(FileOf(Plain("A", () => LogicalType.Int(32, false), PhysicalType.Int32, [1, -1, 2]), Encoding.Plain))
            .ValuesOf("A").ToArray());

    [Fact]
    public void The_file_that_pandas_writes_gives_the_clean_table() => AssertIsClean(Read(Parquet()));

    [Fact]
    public void A_long_table_of_many_pages_is_read_whole()
    {
        const int Rows = 3000;
        var file = FileOf(
            [new Column<DateOnly>("date"), new Column<string>("asset"), new Column<double?>("value")], group =>
            {
                Write(group, Weekdays(Rows).Concat(Weekdays(Rows)));
                Write(group, Enumerable.Range(0, 2 * Rows).Select(row => row < Rows ? "AA" : "KO"));
                Write(group, Enumerable.Range(0, 2 * Rows).Select(row => row % 7 == 0 ? (double?)null : row));
            });
        Assert.Equal(
            Enumerable.Range(Rows, Rows).Select(row => row % 7 == 0 ? double.NaN : row),
            Read(file).ValuesOf("KO").ToArray());
    }

    [Fact]
    public void A_list_of_numbers_is_a_vector()
    {
        var table = Read(FileOf([new Column<string>("trade"), new Column<double[]>("pnl")], group =>
        {
            Write(group, ["T1", "T2"]);
            Write(group, [First, Second]);
        }));
        Assert.Equal(First, table.ValuesOf("T1").ToArray());
        Assert.Equal(Second, table.ValuesOf("T2").ToArray());
    }

    private static byte[] FileOf(ParquetSharp.Column[] columns, Action<RowGroupWriter> write)
    {
        using var file = new MemoryStream();
        using var builder = new WriterPropertiesBuilder().DataPagesize(1000).DisableDictionary();
        using var writer = new ParquetFileWriter(
            file, columns, logicalTypeFactory: null, builder.Build(), leaveOpen: true);
        write(writer.AppendRowGroup());
        writer.Close();
        return file.ToArray();
    }

    private static byte[] FileOf(Field field, Encoding encoding)
    {
        Field[] fields = [.. new[] { field, Fields["date"], Fields["double"] }.DistinctBy(one => one.Name)];
        using var builder = new WriterPropertiesBuilder().DataPageVersion(ParquetDataPageVersion.V2);
        var properties = encoding == Encoding.RleDictionary
            ? builder
            : builder.DisableDictionary().Encoding(field.Name, encoding);
        Node[] nodes = [.. fields.Select(one =>
            new PrimitiveNode(one.Name, Repetition.Optional, one.Type(), one.Physical, one.Length))];
        using var file = new MemoryStream();
        using var schema = new GroupNode("schema", Repetition.Required, nodes);
        using var writer = new ParquetFileWriter(file, schema, properties.Build(), leaveOpen: true);
        var group = writer.AppendRowGroup();
        Array.ForEach(fields, one => one.Write(group.NextColumn()));
        writer.Close();
        return file.ToArray();
    }

    // The second row is null.
    private static Field Plain<T>(
        string name, Func<LogicalType> type, PhysicalType physical, T[] values, int length = -1)
        where T : unmanaged =>
        new(name, type, physical, length, column =>
            ((ColumnWriter<T>)column).WriteBatch(4, new short[] { 1, 0, 1, 1 }, null, values));

    private static Field Stamps(TimeUnit unit, long perMillisecond) => Plain(
        "date",
        () => LogicalType.Timestamp(false, unit),
        PhysicalType.Int64,
        [.. Days.Select(day => ((day * MillisecondsADay) + 57_600_123) * perMillisecond)]);

    private static Field Fixed(string name, Func<LogicalType> type, byte[][] values) => Plain(
        name,
        type,
        PhysicalType.FixedLenByteArray,
        [.. values.Select(bytes => new FixedLenByteArray(Pinned(bytes)))],
        values[0].Length);

    private static Field Varying(string name, Func<LogicalType> type, byte[][] values) =>
        Plain(
            name,
            type,
            PhysicalType.ByteArray,
            [.. values.Select(bytes => new ByteArray(Pinned(bytes), bytes.Length))]);

    private static IntPtr Pinned(byte[] bytes) => GCHandle.Alloc(bytes, GCHandleType.Pinned).AddrOfPinnedObject();

    private static byte[][] BigEndian(int length) => Array.ConvertAll(Hundredths, value =>
        Enumerable.Range(0, length).Select(place => (byte)(value >> Math.Min(63, 8 * (length - 1 - place)))).ToArray());

    private sealed record Field(
        string Name, Func<LogicalType> Type, PhysicalType Physical, int Length, Action<ColumnWriter> Write);
}
