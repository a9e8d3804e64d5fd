using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using ParquetSharp;

namespace EvtCluster.Tables.Formats;

/// <summary>A column of a Parquet file, and how its logical type turns stored values into cells.</summary>
internal sealed class ParquetField
{
    private const int JulianDayOfEpoch = 2_440_588;
    private readonly int place;
    private readonly PhysicalType physical;
    private readonly LogicalTypeEnum logical;
    private readonly int length;
    private readonly int scale;
    private readonly TimeUnit unit;
    private readonly bool isUnsigned;

    private ParquetField(int place, ColumnDescriptor column, string name)
    {
        using var type = column.LogicalType;
        (this.place, Name, physical, logical) = (place, name, column.PhysicalType, type.Type);
        (length, Depth, IsList) = (column.TypeLength, column.MaxDefinitionLevel, column.MaxRepetitionLevel > 0);
        scale = (type as DecimalLogicalType)?.Scale ?? 0;
        unit = (type as TimestampLogicalType)?.TimeUnit ?? (type as TimeLogicalType)?.TimeUnit ?? TimeUnit.Nanos;
        isUnsigned = type is IntLogicalType { IsSigned: false };
        IsInUtc = type is TimestampLogicalType { IsAdjustedToUtc: true };
    }

    public string Name { get; }

    /// <summary>The definition level of a value that is present.</summary>
    public short Depth { get; }

    public bool IsList { get; }

    public bool IsInUtc { get; }

    public bool HoldsFractions => physical is PhysicalType.Double or PhysicalType.Float
        || logical is LogicalTypeEnum.Decimal or LogicalTypeEnum.Float16;

    /// <summary>Null for a part of a nested field, unless that is a plain list of numbers.</summary>
    public static ParquetField? Of(int place, ColumnDescriptor column)
    {
        using var path = column.Path;
        var names = path.ToDotVector();
        var field = new ParquetField(place, column, names[0]);
        var isListOfNumbers = column.MaxRepetitionLevel == 1 && field.HoldsFractions && names is [_] or [_, "list", _];
        var isPlain = !field.IsList && names.Length == 1;
        return isPlain || isListOfNumbers ? field : null;
    }

    public ParquetCursor Open(RowGroupReader group) => group.Column(place) switch
    {
        ColumnReader<double> reader => Cursor(reader, (row, value) => row.Add(value)),
        ColumnReader<float> reader => Cursor(reader, (row, value) => row.Add(AsPrinted(value))),
        ColumnReader<int> reader => Cursor(reader, (row, value) => AddWhole(row, isUnsigned ? (uint)value : value)),
        ColumnReader<long> reader => Cursor(reader, AddWhole),
        ColumnReader<Int96> reader => Cursor(reader, AddOldTimestamp),
        ColumnReader<bool> reader => Cursor(reader, (row, value) => row.Add(value ? "true" : "false")),
        ColumnReader<ByteArray> reader => Cursor(reader, (row, value) => AddBytes(row, value.Pointer, value.Length)),
        ColumnReader<FixedLenByteArray> reader => Cursor(reader, (row, value) => AddBytes(row, value.Pointer, length)),
        var other => throw new NotSupportedException($"a column is of the type {other.Type}"),
    };

    // A float's 5.92 stands for the decimal 5.92, not for 5.920000076.
    private static double AsPrinted(float value) =>
        double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    // A time beyond the calendar, as some systems write for "never", is one bad cell and not a damaged file.
    private void AddTimestamp(Row row, Int128 ticksSinceEpoch)
    {
        var ticks = DateTime.UnixEpoch.Ticks + ticksSinceEpoch;
        if (ticks < 0 || ticks > DateTime.MaxValue.Ticks)
        {
            row.Add("out of range");
            return;
        }

        var time = new DateTime((long)ticks);
        var format = time.Millisecond == 0 ? "s" : "yyyy-MM-dd'T'HH:mm:ss.fff";
        Span<char> text = stackalloc char[32];
        time.TryFormat(text, out var written, format, CultureInfo.InvariantCulture);
        row.Add(logical == LogicalTypeEnum.Date ? text[..10] : text[..written]);
    }

    private void AddOldTimestamp(Row row, Int96 value)
    {
        var nanoseconds = ((long)value.B << 32) | (uint)value.A;
        AddTimestamp(row, (((Int128)value.C - JulianDayOfEpoch) * TimeSpan.TicksPerDay) + (nanoseconds / 100));
    }

    private ParquetCursor<T> Cursor<T>(ColumnReader<T> reader, Action<Row, T> add)
        where T : unmanaged => new(reader, this, add);

    private Int128 Ticks(long count) => unit switch
    {
        TimeUnit.Millis => (Int128)count * TimeSpan.TicksPerMillisecond,
        TimeUnit.Micros => (Int128)count * TimeSpan.TicksPerMicrosecond,
        _ => count / TimeSpan.NanosecondsPerTick,
    };

    private void AddWhole(Row row, long value)
    {
        switch (logical)
        {
            case LogicalTypeEnum.Date:
                AddTimestamp(row, (Int128)value * TimeSpan.TicksPerDay);
                break;
            case LogicalTypeEnum.Timestamp:
                AddTimestamp(row, Ticks(value));
                break;
            case LogicalTypeEnum.Time:
                row.Add(new TimeSpan((long)Ticks(value)).ToString(@"hh\:mm\:ss\.fff", CultureInfo.InvariantCulture));
                break;
            case LogicalTypeEnum.Decimal:
                row.Add(Scaled(value));
                break;
            default:
                row.Add(isUnsigned ? (ulong)value : (double)value);
                break;
        }
    }

    private void AddBytes(Row row, IntPtr pointer, int count)
    {
        switch (logical)
        {
            case LogicalTypeEnum.Float16:
                row.Add((double)BitConverter.Int16BitsToHalf(Marshal.ReadInt16(pointer)));
                break;
            case LogicalTypeEnum.Decimal when count is > 0 and <= 64:
                var bytes = new byte[count];
                Marshal.Copy(pointer, bytes, 0, count);
                row.Add(Scaled(new BigInteger(bytes, isBigEndian: true)));
                break;
            case LogicalTypeEnum.String or LogicalTypeEnum.Enum or LogicalTypeEnum.None:
                row.Add(count == 0 ? "" : Marshal.PtrToStringUTF8(pointer, count));
                break;
            default:
                // Identifiers, intervals and documents are neither numbers nor names.
                row.Add(logical.ToString());
                break;
        }
    }

    private double Scaled(BigInteger unscaled) =>
        double.Parse(FormattableString.Invariant($"{unscaled}e{-scale}"), CultureInfo.InvariantCulture);
}
