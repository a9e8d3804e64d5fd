namespace EvtCluster.Tables.Formats;

/// <summary>
/// Counts a file's rows or cells from its bytes, many times faster than reading them and in no memory.
/// </summary>
internal static class RowCensus
{
    private const int BufferLength = 1 << 16;

    /// <summary>The lines that are not empty. It stops once there are more than enough.</summary>
    public static long Lines(Stream text, long enough)
    {
        var (feeds, returns) = (0L, 0L);
        var buffer = new byte[BufferLength];
        while (Math.Max(feeds, returns) <= enough && Fill(text, buffer) is { IsEmpty: false } bytes)
        {
            var isLineFeeds = bytes.Contains((byte)'\n');
            feeds += isLineFeeds ? bytes.Count((byte)'\n') - Empty(bytes, "\n\n"u8) - Empty(bytes, "\n\r\n"u8) : 0;
            returns += isLineFeeds ? 0 : bytes.Count((byte)'\r') - Empty(bytes, "\r\r"u8);
        }

        return Math.Max(feeds, returns);
    }

    /// <summary>The cells of a worksheet's XML that hold something. It stops once there are more than enough.</summary>
    public static long Cells(Stream xml, long enough)
    {
        var count = 0L;
        var buffer = new byte[BufferLength];
        while (count <= enough && Fill(xml, buffer) is { IsEmpty: false } bytes)
        {
            count += bytes.Count("</c>"u8);
        }

        return count;
    }

    private static ReadOnlySpan<byte> Fill(Stream stream, byte[] buffer) =>
        buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));

    private static int Empty(ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> twoEnds)
    {
        var count = 0;
        for (var at = bytes.IndexOf(twoEnds); at >= 0; at = bytes.IndexOf(twoEnds))
        {
            bytes = bytes[(at + twoEnds.Length - 1)..];
            count++;
        }

        return count;
    }
}
