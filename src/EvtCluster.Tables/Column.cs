using System.Text.Json.Serialization;

namespace EvtCluster.Tables;

/// <summary>
/// An asset's values, NaN where one is missing; or, without values, the reason why it cannot be used.
/// </summary>
/// <param name="IsText">Empty or mostly words, so not a series with a bad cell.</param>
internal sealed record Column(
    string Name, double[]? Values, string? Problem = null, bool IsText = false, bool IsEmpty = false)
{
    /// <summary>The labels that stood beside a vector or a long table's asset, such as its desk.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Tags { get; init; }

    public Column Map(Func<double[], double[]> change) => Values is null ? this : this with { Values = change(Values) };

    /// <summary>The column with only these rows, in this order.</summary>
    public Column At(int[] rows) => Map(values => Array.ConvertAll(rows, row => values[row]));
}
