using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Analysis;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>What a <see cref="Forecast"/> is asked for.</summary>
public sealed record ForecastOptions
{
    /// <summary>Levels of VaR and ES. The first is the headline, whose ES is split among the positions.</summary>
    public double[] Levels { get; init; } = [0.99, 0.999];

    /// <summary>The radius of the Rényi ball, 0 or more. Null calibrates it on the book's record.</summary>
    public double? Delta { get; init; }

    /// <summary>
    /// The mean distance, in loss units, that the positions' losses may move while each keeps its own law. Null takes
    /// it from the worst year on record.
    /// </summary>
    public double? DependenceDelta { get; init; }

    /// <summary>A tag of the positions, whose groups each get their own ES and their contribution.</summary>
    public string? By { get; init; }

    /// <summary>Adds simulated figures for the loss summed over this many rows, from 2 to 250.</summary>
    public int? Horizon { get; init; }

    /// <summary>The seed of the tests' simulations and of the horizon's. The ladder does not depend on it.</summary>
    public int Seed { get; init; } = SeededRandom.DefaultSeed;

    internal static OptionTable<ForecastOptions> Table { get; } = new OptionTable<ForecastOptions>()
        .Numbers(
            "levels",
            "Levels of VaR and ES, the headline first. Default 0.99,0.999.",
            (options, levels) => options with { Levels = levels })
        .Number(
            "delta",
            "The Rényi ball's radius. By default it is calibrated on the book's record, or 0.01 if that is too short.",
            (options, delta) => options with { Delta = delta })
        .Number(
            "dependence-delta",
            "How far dependence may move, in loss units. By default, as far as in the worst year on record.",
            (options, delta) => options with { DependenceDelta = delta })
        .Text(
            "by",
            "A tag of the positions, such as desk: each group's own ES and its contribution.",
            (options, tag) => options with { By = tag })
        .Integer(
            "horizon",
            "Also simulate the loss summed over this many rows, such as 10.",
            (options, rows) => options with { Horizon = rows })
        .Integer(
            "seed", "The seed of everything simulated. Default 1.", (options, seed) => options with { Seed = seed });

    /// <summary>The model's part of these options.</summary>
    internal RiskOptions Risk =>
        new() { LossModel = new BlendPotModel { Horizon = Horizon }, Levels = Levels, Delta = Delta, Seed = Seed };

    /// <summary>Refuses options that no data could make usable.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public void Check()
    {
        RiskRules.Refuse(Levels is not { Length: > 0 }, $"`levels` is empty. Give at least one, such as 0.99.");
        Risk.Check();
        RiskRules.Refuse(
            Levels.Min() < 0.5, $"`levels` has {Levels.Min()}. Give levels such as 0.99, not their tails.");
        RiskRules.Refuse(
            DependenceDelta is not (null or (>= 0 and < double.PositiveInfinity)),
            $"`dependence-delta` is {DependenceDelta}. Give an amount of 0 or more, in loss units.");
    }

    /// <summary>Reads the options of <c>evt forecast</c>, named without their dashes, and checks them.</summary>
    internal static ForecastOptions Parse(IReadOnlyDictionary<string, string> given, ForecastOptions? defaults = null)
    {
        var options = Table.Read(given, defaults ?? new ForecastOptions());
        options.Check();
        return options;
    }
}
