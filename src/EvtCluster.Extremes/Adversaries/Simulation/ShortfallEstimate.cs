namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>The ES of a model's stress loss, in loss units.</summary>
/// <param name="Contributions">By position; they sum to the value.</param>
/// <param name="TailDraws">How many equally weighted draws the weighted ones in the tail are worth.</param>
internal sealed record ShortfallEstimate(double Value, double StandardError, double[] Contributions, double TailDraws)
{
    /// <summary>Another value, with the difference shared among the positions in proportion to their scales.</summary>
    public ShortfallEstimate MovedTo(double value, IReadOnlyList<Margins.Gev> margins)
    {
        var perScale = (value - Contributions.Sum()) / margins.Sum(margin => margin.Scale);
        return this with
        {
            Value = value,
            Contributions = [.. Contributions.Zip(margins, (part, law) => part + (perScale * law.Scale))],
        };
    }
}
