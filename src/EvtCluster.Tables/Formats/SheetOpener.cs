using System.IO.Compression;
using EvtCluster.Extremes;

namespace EvtCluster.Tables.Formats;

/// <summary>Tells the format from a file's first bytes, never from its name.</summary>
internal static class SheetOpener
{
    // More than a worksheet holds, so only a file of nothing but line ends meets it.
    private const int LongestBlankRun = 1 << 21;

    // By default a gzip stream that is cut short just ends, and the rows before the cut would pass for the whole file.
    static SheetOpener() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    /// <summary>Reads a file's sheet. Every refusal starts with the file's name.</summary>
    public static T Read<T>(
        Stream stream, string source, ReadOptions options, Func<Sheet, T> read, CancellationToken cancellation)
    {
        try
        {
            long? start = stream.CanSeek ? stream.Position : null;
            using var content = new Unpacked(stream, options.Limits, cancellation);
            var sheet = Open(content, options);
            if (sheet.Encoding is not null && start is { } origin)
            {
                sheet = sheet with
                {
                    CountRows = enough => CountLines(stream, origin, enough, options.Limits, cancellation),
                };
            }

            return read(sheet with
            {
                Format = content.IsGzip ? $"{sheet.Format}, gzip" : sheet.Format,
                Rows = Guard(sheet.Rows, options.Limits, cancellation),
            });
        }
        catch (InputException refusal)
        {
            throw new InputException($"{source}: {refusal.Message}");
        }
        catch (InvalidDataException)
        {
            throw new InputException(
                $"{source}: The compressed data is damaged or cut short. Copy or compress the file again.");
        }
    }

    /// <summary>Runs a binary format's library, whose exceptions on a damaged file are of any type.</summary>
    public static T Decode<T>(string format, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception fault) when (fault is not (InputException or OperationCanceledException))
        {
            throw new InputException(
                $"The file cannot be read as {format} ({Wording.Shorten(fault.Message)}). "
                + "Save it again without a password, or as CSV.");
        }
    }

    private static Sheet Open(Unpacked content, ReadOptions options) => content.Bytes.Head switch
    {
        [] => throw new InputException("The file is empty. Give one with a column of numbers."),
        [(byte)'P', (byte)'K', 3, 4, ..] => Workbook.Open(content.ToSeekable(), zipped: true, options),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Open(content.ToSeekable(), zipped: false, options),
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20 and not (9 or 10 or 13), ..] =>
            ParquetFile.Open(content.ToSeekable(), options.Limits),
        _ => DelimitedText.Open(content.Bytes, options),
    };

    // The reader is in the middle of the stream, and finds it where it left it.
    private static long CountLines(
        Stream stream, long start, long enough, ReadLimits limits, CancellationToken cancellation)
    {
        var reached = stream.Position;
        stream.Position = start;
        using var content = new Unpacked(stream, limits, cancellation);
        var count = RowCensus.Lines(content.Bytes, enough);
        stream.Position = reached;
        return count;
    }

    private static IEnumerable<Row> Guard(IEnumerable<Row> rows, ReadLimits limits, CancellationToken cancellation)
    {
        var blankRun = 0;
        foreach (var row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            limits.CheckRows(row.Number);
            limits.CheckColumns(row.Width);
            blankRun = row.IsBlank ? blankRun + 1 : 0;
            yield return blankRun <= LongestBlankRun
                ? row
                : throw new InputException(
                    Wording.Of($"Over {LongestBlankRun:N0} rows in a run are empty. Remove them."));
        }
    }

    /// <summary>A file's content, out of its gzip if it has one.</summary>
    private sealed class Unpacked : IDisposable
    {
        // Workbooks and Parquet are compressed already, so one that grows beyond this in a gzip is no real file.
        private const long LargestBinaryInGzip = 256 << 20;
        private readonly GZipStream? gzip;

        public Unpacked(Stream stream, ReadLimits limits, CancellationToken cancellation)
        {
            var packed = new BoundedStream(stream, limits, cancellation);
            gzip = packed.Head is [0x1F, 0x8B, ..] ? new GZipStream(packed, CompressionMode.Decompress) : null;
            Bytes = gzip is null ? packed : new BoundedStream(gzip, limits, cancellation);
        }

        public BoundedStream Bytes { get; }

        public bool IsGzip => gzip is not null;

        public MemoryStream ToSeekable() => Bytes.ToSeekable(IsGzip ? LargestBinaryInGzip : Array.MaxLength);

        public void Dispose() => gzip?.Dispose();
    }
}
