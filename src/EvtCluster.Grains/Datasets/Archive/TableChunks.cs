using System.IO.Compression;
using System.Security.Cryptography;
using EvtCluster.Contracts;
using EvtCluster.Storage.Documents;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

/// <summary>A table cut into chunks, which are named by their content, ready to be added to a history.</summary>
internal sealed class TableChunks
{
    // Small blocks make a correction cheap, and large ones keep a history short.
    private const int BlocksWanted = 64;
    private const int LeastBlockBytes = 32 << 10;
    private const int MostBlockBytes = 4 << 20;

    private readonly Table table;
    private readonly Stored<TableHistory>? stored;
    private readonly byte[] heading;
    private readonly int blockRows;
    private readonly List<RowBlock> blocks = [];

    /// <summary>Reads the whole table, and so belongs on a thread for computing.</summary>
    public TableChunks(Table table, Stored<TableHistory>? stored)
    {
        (this.table, this.stored) = (table, stored);
        heading = Compressed(table.HeadingBytes());
        var rowBytes = table.RowBytes(0, 1).Length;
        var blockBytes = Math.Clamp((long)rowBytes * table.RowCount / BlocksWanted, LeastBlockBytes, MostBlockBytes);
        blockRows = (int)Math.Max(1, blockBytes / rowBytes);
        var covered = 0;
        foreach (var block in History.BlocksAt(History.Latest).Where(IsUnchanged))
        {
            CutBlocks(covered, block.Start);
            blocks.Add(block);
            covered = block.Start + block.Rows;
        }

        CutBlocks(covered, table.RowCount);
    }

    private TableHistory History => stored?.Value ?? TableHistory.Empty;

    public static string NameOf(string dataset, string chunk) => $"{dataset}/{chunk}";

    public static Table Join(byte[] heading, IReadOnlyList<byte[]> blocks)
    {
        using var packed = new BrotliStream(new MemoryStream(heading), CompressionMode.Decompress);
        using var plain = new MemoryStream();
        packed.CopyTo(plain);
        return Table.FromParts(plain.ToArray(), blocks);
    }

    /// <summary>
    /// Stores the table as the version. The commit fails if the history has changed since it was read.
    /// </summary>
    public void AddTo(Changes changes, string dataset, DatasetVersion version)
    {
        var known = History.Chunks.ToHashSet();
        var rows = blocks.Where(block => !known.Contains(block.Chunk))
            .Select(block => (NameOf(dataset, block.Chunk), table.RowBytes(block.Start, block.Rows)));
        var next = History.With(version, DigestOf(heading), blocks);
        changes.Replace(DocumentKinds.TableHistories, dataset, next, stored?.Revision ?? 0)
            .Add(DocumentKinds.Chunks, NameOf(dataset, DigestOf(heading)), heading, owner: dataset)
            .AddEach(DocumentKinds.Chunks, rows, owner: dataset);
    }

    private static string DigestOf(byte[] chunk) => Convert.ToHexStringLower(SHA256.HashData(chunk), 0, 16);

    // A heading repeats much for each column, and would outweigh a day's row.
    private static byte[] Compressed(byte[] plain)
    {
        using var packed = new MemoryStream();
        using (var compressor = new BrotliStream(packed, CompressionLevel.Optimal))
        {
            compressor.Write(plain);
        }

        return packed.ToArray();
    }

    private bool IsUnchanged(RowBlock block) => block.Rows <= blockRows
        && block.Start + block.Rows <= table.RowCount
        && DigestOf(table.RowBytes(block.Start, block.Rows)) == block.Chunk;

    private void CutBlocks(int from, int until)
    {
        for (var start = from; start < until; start += blockRows)
        {
            var rows = Math.Min(blockRows, until - start);
            blocks.Add(new RowBlock(DigestOf(table.RowBytes(start, rows)), start, rows, History.Latest + 1));
        }
    }
}
