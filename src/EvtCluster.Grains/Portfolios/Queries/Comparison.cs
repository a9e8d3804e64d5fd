using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Two books' forecasts at one level.</summary>
/// <param name="Lines">Each line of either book, those whose contributions differ most first.</param>
/// <param name="Warnings">Why the two may not be comparable.</param>
internal sealed record Comparison(
    double Level, ComparedBook First, ComparedBook Second, ComparedLine[] Lines, Warning[] Warnings)
{
    public static Comparison Of(ComparedBook first, ComparedBook second)
    {
        var (one, other) = (first.Forecast, second.Forecast);
        var (ofOne, ofOther) = (PartsOf(one), PartsOf(other));
        var lines = ofOne.Keys.Union(ofOther.Keys)
            .Select(name => new ComparedLine(name, ofOne.GetValueOrDefault(name), ofOther.GetValueOrDefault(name)))
            .OrderByDescending(line => Math.Abs(line.Second.GetValueOrDefault() - line.First.GetValueOrDefault()));
        Warning?[] warnings =
        [
            Unlike("units", one.Unit ?? "none", other.Unit ?? "none"),
            Unlike("periods", one.Period.Noun(), other.Period.Noun()),
            Unlike("days", $"{one.AsOf:O}", $"{other.AsOf:O}"),
        ];
        return new Comparison(one.Rows[0].Level, first, second, [.. lines], [.. warnings.OfType<Warning>()]);
    }

    private static Dictionary<string, double?> PartsOf(ForecastResult forecast) => forecast.Contributions
        .GroupBy(share => share.Name).ToDictionary(line => line.Key, line => line.Sum(share => share.Contribution));

    private static Warning? Unlike(string what, string first, string second) => first == second
        ? null
        : new Warning($"different-{what}", $"The two forecasts have different {what}: '{first}' and '{second}'.");
}

internal sealed record ComparedBook(string Name, SnapshotStamp Snapshot, FitBasis Basis, ForecastResult Forecast);

/// <summary>A line's contribution to each book's ES; null where that book does not hold it.</summary>
internal sealed record ComparedLine(string Name, double? First, double? Second);
