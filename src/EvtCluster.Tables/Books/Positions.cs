using EvtCluster.Extremes;

namespace EvtCluster.Tables;

/// <summary>Each asset's exposure in money, negative if short, in the order given.</summary>
public sealed record Positions(IReadOnlyDictionary<string, double> Exposures, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Sums the lines that name one asset, regardless of case and spaces.</summary>
    /// <exception cref="InputException">An exposure is not finite.</exception>
    public static Positions Of(IEnumerable<KeyValuePair<string, double>> lines)
    {
        var exposures = new OrderedDictionary<string, double>();
        var repeated = new List<string>();
        foreach (var asset in lines.GroupBy(line => NameIndex.Key(line.Key)))
        {
            var name = NameIndex.Tidy(asset.First().Key);
            exposures[name] = asset.Sum(line => line.Value) is var sum && double.IsFinite(sum)
                ? sum
                : throw new InputException(
                    $"The exposure of {Wording.Quote(name)} is not a finite number. Correct it.");
            if (asset.Count() > 1)
            {
                repeated.Add(Wording.Of($"{Wording.Quote(name)} ({asset.Count()} lines, {sum} in all)"));
            }
        }

        return new Positions(
            exposures,
            repeated.Count == 0 ? [] : [new("positions-summed", $"Summed the positions in {Wording.List(repeated)}.")]);
    }
}
