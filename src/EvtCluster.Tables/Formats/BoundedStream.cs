namespace EvtCluster.Tables.Formats;

/// <summary>
/// Reads a stream forwards within the byte limit, and shows its start beforehand. It leaves the stream open.
/// </summary>
internal sealed class BoundedStream : Stream
{
    private const int HeadLength = 1 << 20;
    private readonly Stream inner;
    private readonly ReadLimits limits;
    private readonly CancellationToken cancellation;
    private readonly ReadOnlyMemory<byte> head;
    private long position;

    public BoundedStream(Stream inner, ReadLimits limits, CancellationToken cancellation)
    {
        (this.inner, this.limits, this.cancellation) = (inner, limits, cancellation);
        limits.CheckBytes(inner.CanSeek ? inner.Length - inner.Position : 0);
        var buffer = GC.AllocateUninitializedArray<byte>(HeadLength);
        head = buffer.AsMemory(0, inner.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
    }

    public ReadOnlySpan<byte> Head => head.Span;

    public bool HeadIsAll => head.Length < HeadLength;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => position; set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        int count;
        if (position < head.Length)
        {
            count = Math.Min(buffer.Length, head.Length - (int)position);
            Head.Slice((int)position, count).CopyTo(buffer);
        }
        else
        {
            count = HeadIsAll ? 0 : inner.Read(buffer);
        }

        limits.CheckBytes(position += count);
        return count;
    }

    /// <summary>The whole content in memory, for the formats that are read from their end.</summary>
    public MemoryStream ToSeekable(long mostBytes)
    {
        var inMemory = limits with { Bytes = Math.Min(limits.Bytes, mostBytes) };
        var copy = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = Read(buffer)) > 0;)
        {
            inMemory.CheckBytes(position);
            copy.Write(buffer, 0, count);
        }

        copy.Position = 0;
        return copy;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
