using EvtCluster.Contracts;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The parts of a definition that say what the book is.</summary>
internal static class BookDefinitions
{
    /// <summary>Those that hold its assets. A roll-up has none.</summary>
    public static string[] MarketDatasets(this PortfolioDefinition definition) =>
        definition.Children is null ? [definition.Dataset, .. definition.Datasets ?? []] : [];

    public static string[] AllDatasets(this PortfolioDefinition definition) =>
        [.. definition.MarketDatasets().Append(definition.Fx).OfType<string>().Distinct()];

    public static PortfolioDefinition OnDataOf(this PortfolioDefinition definition, PortfolioDefinition other) =>
        definition with { Dataset = other.Dataset, Datasets = other.Datasets, Fx = other.Fx, FxPer = other.FxPer };

    /// <summary>Null where it holds one column, or every column.</summary>
    public static IReadOnlyList<PositionLine>? HeldLines(this PortfolioDefinition definition) =>
        definition.Positions is { } exposures ? PositionLine.Of(exposures) : definition.Lines;

    /// <summary>Lines that say no more than each asset's exposure are kept in that simpler form.</summary>
    public static PortfolioDefinition Holding(this PortfolioDefinition definition, IReadOnlyList<PositionLine> lines)
    {
        static bool IsPlain(PositionLine line) =>
            line.Exposure is not null && line == new PositionLine { Asset = line.Asset, Exposure = line.Exposure };

        var arePlain = lines.All(IsPlain) && lines.DistinctBy(line => line.Asset).Count() == lines.Count;
        return definition with
        {
            Positions = arePlain ? lines.ToDictionary(line => line.Asset, line => line.Exposure!.Value) : null,
            Lines = arePlain ? null : [.. lines],
            Column = null,
        };
    }

    public static BookOptions BookOptions(this PortfolioDefinition definition) => new()
    {
        Base = definition.Base is { } code ? Currency.Require("base", code) : null,
        FxPer = definition.FxPer is { } per ? Currency.Require("fx-per", per) : null,
        ExposuresIn = definition.ExposuresIn.GetValueOrDefault(),
        Gaps = definition.Gaps.GetValueOrDefault(),
        LongestGap = definition.LongestGap,
    };

    /// <summary>Options at their defaults are left unset.</summary>
    public static PortfolioDefinition With(this PortfolioDefinition definition, BookOptions options) => definition with
    {
        Base = options.Base,
        FxPer = options.FxPer,
        ExposuresIn = options.ExposuresIn == default ? null : options.ExposuresIn,
        Gaps = options.Gaps == default ? null : options.Gaps,
        LongestGap = options.LongestGap,
    };

    /// <summary>Without anything that leaves the losses as they are.</summary>
    public static PortfolioDefinition BookOnly(this PortfolioDefinition definition) =>
        definition with { Risk = null, Joint = null, Limits = null, Title = null, Scenarios = null };
}
