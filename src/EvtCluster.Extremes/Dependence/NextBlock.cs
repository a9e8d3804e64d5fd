namespace EvtCluster.Extremes.Dependence;

/// <summary>
/// The one block that a filtered model is for: the one that starts after the last row of its data. The model's margins
/// are scaled to the positions' volatilities at that moment, so it goes out of date with the next row.
/// </summary>
/// <param name="After">The date of the last row; null for data without dates.</param>
/// <param name="Rows">The number of rows of losses up to and including it.</param>
public sealed record NextBlock(DateOnly? After, int Rows)
{
    /// <summary>The last row in words, such as "2001-01-02" or "row 2528".</summary>
    public override string ToString() => After is { } date ? $"{date:O}" : $"row {Rows}";

    internal static NextBlock Following(LossSeries series) =>
        new(series.Dates is [.., var last] ? last : null, series.Count);
}
