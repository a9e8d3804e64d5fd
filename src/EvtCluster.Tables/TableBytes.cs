using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using EvtCluster.Extremes;

namespace EvtCluster.Tables;

/// <summary>A table's stored form: a version, a JSON heading, then the days and each usable column, little-endian.</summary>
internal static class TableBytes
{
    private const int Version = 1;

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

    public static Table Read(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        if (reader.ReadInt32() is not Version and var version)
        {
            throw new InvalidDataException($"The stored table has format {version}, and this release reads format {Version}. Upgrade evt.");
        }

        var heading = JsonSerializer.Deserialize<Heading>(reader.ReadBytes(reader.ReadInt32()), EvtJson.Options)!;
        var days = heading.Dated ? Read<int>(reader, heading.Rows) : null;
        var columns = heading.Columns.Select(column =>
            column.Problem is null ? column with { Values = Read<double>(reader, heading.Rows) } : column);
        return new Table(days, [.. columns], heading.Provenance);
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

    private static T[] Read<T>(BinaryReader reader, int count)
        where T : unmanaged
    {
        var values = new T[count];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private sealed record Heading(int Rows, bool Dated, IReadOnlyList<Column> Columns, Provenance Provenance);
}
