namespace EvtCluster.Tables.Formats;

/// <summary>A file's rows, to be read once, with what was learnt in opening it.</summary>
internal sealed record Sheet(string Format, IEnumerable<Row> Rows)
{
    public string? Name { get; init; }

    public string? Encoding { get; init; }

    /// <summary>True where the file is not Unicode and nobody named its code page.</summary>
    public bool EncodingIsAssumed { get; init; }

    public Delimiter? Delimiter { get; init; }

    /// <summary>The header's row, in a format that fixes it.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>
    /// Counts the rows without reading them, and may stop once there are more than it is given. Null if it cannot.
    /// </summary>
    public Func<long, long>? CountRows { get; init; }

    /// <summary>Columns of instants, whose local dates the file does not keep.</summary>
    public IReadOnlyList<string> UtcColumns { get; init; } = [];

    /// <summary>
    /// How to read 1.234 when nothing else tells: only commas or spaces between cells mean a decimal point.
    /// </summary>
    public bool ImpliesDecimalPoint =>
        Delimiter is Tables.Delimiter.Comma or Tables.Delimiter.Space || (Delimiter is null && Encoding is not null);
}
