namespace EvtCluster.Tables;

/// <summary>
/// An asset's values, NaN where one is missing; or, without values, the reason why the column cannot be used.
/// </summary>
/// <param name="IsText">Empty or mostly words, so not a series with a bad cell.</param>
internal sealed record Column(
    string Name, double[]? Values, string? Problem = null, bool IsText = false, bool IsEmpty = false)
{
    public Column Map(Func<double[], double[]> change) => Values is null ? this : this with { Values = change(Values) };
}
