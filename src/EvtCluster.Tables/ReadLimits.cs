using EvtCluster.Extremes;

namespace EvtCluster.Tables;

/// <summary>The largest input that is read. The defaults admit 5,000 assets over 20,000 days, wide or long.</summary>
public sealed record ReadLimits
{
    /// <summary>Applies to the file, and again to what it decompresses to.</summary>
    public long Bytes { get; init; } = 4L << 30;

    public int Rows { get; init; } = 120_000_000;

    public int Columns { get; init; } = 16_384;

    /// <summary>Rows times assets; each takes eight bytes of memory.</summary>
    public long Values { get; init; } = 120_000_000;

    /// <summary>
    /// Hears how many values are about to be held, so that a host can bound its memory. It may throw.
    /// </summary>
    public Action<long>? Counted { get; init; }

    /// <summary>So many values are read before the rest of a file's rows are counted.</summary>
    internal long HeldBeforeCounting { get; init; } = 12_000_000;

    internal void CheckBytes(long count) => Check(count, Bytes, "bytes, compressed or not");

    internal void CheckRows(long count) => Check(count, Rows, "rows");

    internal void CheckColumns(long count) => Check(count, Columns, "columns or assets");

    internal void CheckValues(long count)
    {
        Check(count, Values, "values (rows times assets)");
        Counted?.Invoke(count);
    }

    private static void Check(long count, long limit, string unit)
    {
        if (count > limit)
        {
            throw new InputException(
                Wording.Of(
                    $"The data is over the limit of {limit:N0} {unit}. Keep only the assets and days you need."));
        }
    }
}
