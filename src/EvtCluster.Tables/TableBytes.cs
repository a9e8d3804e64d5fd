using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using EvtCluster.Extremes;

namespace EvtCluster.Tables;

/// <summary>
/// A table's stored form: a version, a JSON heading, then the days and each usable column, little-endian.
/// </summary>
internal static class TableBytes
{
    private const int Version = 1;

    private static readonly JsonSerializerOptions Strict =
        new(EvtJson.Options) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    public static byte[] Write(Table table)
    {
        var columns = table.Columns.Select(column => column with { Values = null }).ToList();
        var heading = JsonSerializer.SerializeToUtf8Bytes(
            new Heading(table.RowCount, table.Days is not null, columns, table.Provenance), EvtJson.Options);
        var bytes = new byte[checked((2 * sizeof(int)) + heading.Length + (sizeof(int) * (table.Days?.Length ?? 0))
            + (sizeof(double) * table.RowCount * table.Usable.Count))];
        using var writer = new BinaryWriter(new MemoryStream(bytes));
        writer.Write(Version);
        writer.Write(heading.Length);
        writer.Write(heading);
        writer.Write(MemoryMarshal.AsBytes(table.Days.AsSpan()));
        foreach (var column in table.Usable)
        {
            writer.Write(MemoryMarshal.AsBytes(column.Values.AsSpan()));
        }

        return bytes;
    }

    /// <summary>The bytes may come from a client, so nothing in them is trusted.</summary>
    public static Table Read(byte[] bytes)
    {
        Require(bytes.Length >= 2 * sizeof(int), "it is cut short");
        using var reader = new BinaryReader(new MemoryStream(bytes));
        if (reader.ReadInt32() is not Version and var version)
        {
            throw new InvalidDataException(
                $"The stored table has format {version}, and this release reads format {Version}. Upgrade evt.");
        }

        var heading = ReadHeading(reader);
        var (files, warnings, _) = heading.Provenance;
        Require(
            files.Count > 0 && !files.Contains(null) && !warnings.Contains(null) && !heading.Columns.Contains(null),
            "it lacks a part");
        var usable = heading.Columns.Where(column => column.Problem is null).ToList();
        var rowBytes = (heading.Dated ? sizeof(int) : 0) + ((long)sizeof(double) * usable.Count);
        Require(
            heading.Rows > 0 && usable.Count > 0 && Left(reader) == heading.Rows * rowBytes,
            "its size does not match its heading");
        Require(heading.Columns.Count <= new ReadLimits().Columns, "it has too many columns");
        Require(
            heading.Columns.All(column => column.Values is null) && !usable.Exists(column => column.IsText),
            "a column is malformed");

        var days = heading.Dated ? Read<int>(reader, heading.Rows) : null;
        var steps = days?.Zip(days.Skip(1), (before, after) => (long)after - before) ?? [];
        Require(days is null || (days[0] >= 0 && days[^1] <= DateOnly.MaxValue.DayNumber), "a date is out of range");
        Require(steps.All(step => step >= 0)
            && (heading.Provenance.Repeats is not null || !steps.Contains(0)), "its dates are out of order");

        var columns = heading.Columns
            .Select(column =>
                column.Problem is null ? column with { Values = Read<double>(reader, heading.Rows) } : column).ToList();
        Require(!columns.Exists(column => Array.Exists(column.Values ?? [], double.IsInfinity)), "a value is infinite");
        return new Table(days, columns, heading.Provenance);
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

    private static Heading ReadHeading(BinaryReader reader)
    {
        var length = reader.ReadInt32();
        Require(length > 0 && length <= Left(reader), "it is cut short");
        try
        {
            return JsonSerializer.Deserialize<Heading>(reader.ReadBytes(length), Strict) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw Damaged("its heading cannot be read");
        }
    }

    private static long Left(BinaryReader reader) => reader.BaseStream.Length - reader.BaseStream.Position;

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw Damaged(otherwise);
        }
    }

    private static InvalidDataException Damaged(string cause) =>
        new($"The stored table is damaged: {cause}. Send the file again.");

    private static T[] Read<T>(BinaryReader reader, int count)
        where T : unmanaged
    {
        var values = new T[count];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private sealed record Heading(int Rows, bool Dated, IReadOnlyList<Column> Columns, Provenance Provenance);
}
