using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using EvtCluster.Extremes;

namespace EvtCluster.Tables.Versions;

/// <summary>
/// A table's stored form: a version, a JSON heading, then the days and each usable column, little-endian.
/// </summary>
internal static class TableBytes
{
    private const int Version = 1;

    private static readonly JsonSerializerOptions Strict =
        new(EvtJson.Options) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    public static byte[] Write(Table table, bool withHeading, int start, int count)
    {
        var columns = table.Columns.Select(column => column with { Values = null }).ToList();
        var heading = new Heading(table.RowCount, table.Days is not null, columns, table.Provenance);
        var json = withHeading ? JsonSerializer.SerializeToUtf8Bytes(heading, EvtJson.Options) : [];
        var bytes = new byte[checked((withHeading ? 2 * sizeof(int) : 0) + json.Length
            + (count * heading.RowLength()))];
        using var writer = new BinaryWriter(new MemoryStream(bytes));
        if (withHeading)
        {
            writer.Write(Version);
            writer.Write(json.Length);
            writer.Write(json);
        }

        writer.Write(MemoryMarshal.AsBytes(table.Days is { } days ? days.AsSpan(start, count) : []));
        foreach (var column in table.Usable)
        {
            writer.Write(MemoryMarshal.AsBytes(column.Values.AsSpan(start, count)));
        }

        return bytes;
    }

    /// <summary>The bytes may come from a client, so nothing in them is trusted.</summary>
    public static Table Read(byte[] bytes, ReadLimits limits)
    {
        var heading = ReadHeading(bytes, out var length);
        return Read(heading, [bytes.AsMemory(length)], limits);
    }

    public static Table Read(byte[] headingBytes, IReadOnlyList<byte[]> blocks)
    {
        var heading = ReadHeading(headingBytes, out var length);
        Require(length == headingBytes.Length, "its size does not match its heading");
        return Read(heading, [.. blocks.Select(block => (ReadOnlyMemory<byte>)block)], new ReadLimits());
    }

    public static string Hash(Table table)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes([table.RowCount, table.Days?.Length ?? 0]));
        hash.AppendData(MemoryMarshal.AsBytes(table.Days.AsSpan()));
        var canonical = new long[table.RowCount];
        foreach (var column in table.Columns.Where(column => !column.IsText))
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{column.Name}\n{(column.Values is null ? '!' : '=')}"));
            foreach (var (name, label) in column.Tags ?? Enumerable.Empty<KeyValuePair<string, string>>())
            {
                hash.AppendData(Encoding.UTF8.GetBytes($"{name}\n{label}\n"));
            }

            if (column.Values is { } values)
            {
                // Adding zero turns -0 into 0, and the bits of NaN differ between processors.
                for (var row = 0; row < values.Length; row++)
                {
                    canonical[row] = double.IsNaN(values[row]) ? -1 : BitConverter.DoubleToInt64Bits(values[row] + 0.0);
                }

                hash.AppendData(MemoryMarshal.AsBytes(canonical.AsSpan()));
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static Table Read(Heading heading, ReadOnlyMemory<byte>[] blocks, ReadLimits limits)
    {
        var rowLength = heading.RowLength();
        Require(
            blocks.Sum(block => (long)block.Length) == heading.Rows * rowLength
                && Array.TrueForAll(blocks, block => block.Length % rowLength == 0),
            "its size does not match its heading");
        limits.CheckValues((long)heading.Rows * heading.Columns.Count(column => column.Problem is null));
        var days = heading.Dated ? new int[heading.Rows] : null;
        var columns = heading.Columns
            .Select(column => column.Problem is null ? column with { Values = new double[heading.Rows] } : column)
            .ToList();
        var start = 0;
        foreach (var block in blocks)
        {
            var count = (int)(block.Length / rowLength);
            var rest = days is null ? block.Span : Take(block.Span, days.AsSpan(start, count));
            foreach (var values in columns.Select(column => column.Values).OfType<double[]>())
            {
                rest = Take(rest, values.AsSpan(start, count));
            }

            start += count;
        }

        var steps = days?.Zip(days.Skip(1), (before, after) => (long)after - before) ?? [];
        var shortestStep = heading.Provenance.Repeats is null ? 1 : 0;
        Require(days is null || (days[0] >= 0 && days[^1] <= DateOnly.MaxValue.DayNumber), "a date is out of range");
        Require(steps.All(step => step >= shortestStep), "its dates are out of order");
        Require(!columns.Exists(column => Array.Exists(column.Values ?? [], double.IsInfinity)), "a value is infinite");
        return new Table(days, columns, heading.Provenance);
    }

    /// <summary>Fills the values from the start of the bytes, and returns the rest.</summary>
    private static ReadOnlySpan<byte> Take<T>(ReadOnlySpan<byte> bytes, Span<T> values)
        where T : unmanaged
    {
        var target = MemoryMarshal.AsBytes(values);
        bytes[..target.Length].CopyTo(target);
        return bytes[target.Length..];
    }

    /// <param name="length">The bytes up to the heading's end.</param>
    private static Heading ReadHeading(byte[] bytes, out int length)
    {
        const int Start = 2 * sizeof(int);
        Require(bytes.Length >= Start, "it is cut short");
        if (BitConverter.ToInt32(bytes) is not Version and var version)
        {
            throw new InvalidDataException(
                $"The stored table has format {version}, and this release reads format {Version}. Upgrade evt.");
        }

        var size = BitConverter.ToInt32(bytes, sizeof(int));
        Require(size > 0 && size <= bytes.Length - Start, "it is cut short");
        length = Start + size;
        var heading = Parse(bytes.AsSpan(Start, size));
        var (files, warnings, _) = heading.Provenance;
        Require(
            files.Count > 0 && !files.Contains(null) && !warnings.Contains(null) && !heading.Columns.Contains(null),
            "it lacks a part");
        Require(heading.Rows > 0 && heading.Columns.Any(column => column.Problem is null), "it is empty");
        Require(heading.Columns.Count <= new ReadLimits().Columns, "it has too many columns");
        Require(
            heading.Columns.All(column => column is { Values: null } and not { Problem: null, IsText: true }),
            "a column is malformed");
        return heading;
    }

    private static Heading Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize<Heading>(json, Strict) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw Damaged("its heading cannot be read");
        }
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw Damaged(otherwise);
        }
    }

    private static InvalidDataException Damaged(string cause) =>
        new($"The stored table is damaged: {cause}. Send the file again.");

    private sealed record Heading(int Rows, bool Dated, IReadOnlyList<Column> Columns, Provenance Provenance)
    {
        public long RowLength() =>
            (Dated ? sizeof(int) : 0) + ((long)sizeof(double) * Columns.Count(column => column.Problem is null));
    }
}
