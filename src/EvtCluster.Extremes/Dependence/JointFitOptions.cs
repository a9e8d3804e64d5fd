using System.Text.Json.Serialization;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Dependence;

/// <summary>What represents the spectral measure while it is fitted. Both end as atoms.</summary>
public enum JointEstimator
{
    /// <summary>A d-max-decreasing network. With one layer it needs no <see cref="INetworkEstimator"/>.</summary>
    Dmnn,

    /// <summary>A network that turns noise into draws from the spectral measure.</summary>
    Generator,
}

/// <summary>How a joint model is fitted.</summary>
public sealed record JointFitOptions
{
    /// <summary>
    /// The blocks that maxima are taken over. Null means calendar weeks, or 5 rows where there are no dates.
    /// </summary>
    public BlockSize? Block { get; init; }

    /// <summary>
    /// Fits the next block's model: each position's maxima are divided by its volatility at their block's start, and
    /// its margin is then scaled to the latest volatility. Otherwise the model is a long-run one.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Filter { get; init; }

    /// <summary>
    /// The tag whose groups are the model's columns, such as desk. Positions net within a group. Null means assets.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? By { get; init; }

    /// <summary>The estimator of the dependence.</summary>
    public JointEstimator Estimator { get; init; }

    /// <summary>The dMNN's depth.</summary>
    public int Layers { get; init; } = 1;

    /// <summary>
    /// The number of shared atoms: a dMNN's width, or the draws kept from a generator. Null leaves it to the estimator.
    /// </summary>
    public int? Width { get; init; }

    /// <summary>The number of training steps. Null leaves it to the estimator.</summary>
    public int? Steps { get; init; }

    /// <summary>Trains the generator on a fitted one-layer dMNN instead of on the data.</summary>
    public bool Distil { get; init; }

    /// <summary>The seed of the starting weights and the training directions.</summary>
    public int Seed { get; init; } = SeededRandom.DefaultSeed;

    /// <summary>The options that say what is modelled, which a backtest and a calibration take too.</summary>
    internal static OptionTable<JointFitOptions> SubjectFlags { get; } = new OptionTable<JointFitOptions>()
        .Text(
            "block",
            "Take maxima over N rows, or each week, month, quarter or year. Default: week, or 5 rows without dates.",
            (options, text) => options with { Block = BlockSize.Parse(text) })
        .Switch(
            "filter",
            "Model the next block, with each position's volatility divided out. Default: the long run.",
            (options, on) => options with { Filter = on })
        .Text(
            "by",
            "Net the positions within each value of this tag, and model the groups. Default: each asset.",
            (options, tag) => options with { By = tag })
        .Integer("seed", "The seed of the training. Default: 1.", (options, seed) => options with { Seed = seed });

    /// <summary>The options of the one-layer dMNN.</summary>
    internal static OptionTable<JointFitOptions> SizeFlags { get; } = new OptionTable<JointFitOptions>()
        .Integer(
            "width",
            "The number of atoms shared between assets, up to 4096. Default: by the number of assets.",
            (options, width) => options with { Width = width })
        .Integer("steps", "The number of training steps.", (options, steps) => options with { Steps = steps });

    internal static OptionTable<JointFitOptions> Flags { get; } = new OptionTable<JointFitOptions>()
        .Include(SubjectFlags, options => options, (_, changed) => changed)
        .Include(SizeFlags, options => options, (_, changed) => changed)
        .Choice<JointEstimator>(
            "estimator",
            "dmnn (default) or generator.",
            (options, estimator) => options with { Estimator = estimator })
        .Integer(
            "layers",
            "The dMNN's depth, 1 (default) to 8. More than one layer runs on Torch.",
            (options, layers) => options with { Layers = layers })
        .Switch(
            "distil",
            "Train the generator on a fitted dMNN instead of on the data.",
            (options, on) => options with { Distil = on });

    /// <summary>Whether the fit needs an <see cref="INetworkEstimator"/>.</summary>
    internal bool NeedsNetworks => Estimator == JointEstimator.Generator || Layers > 1;

    /// <summary>Reads options from flags without their dashes, over the defaults.</summary>
    /// <exception cref="InputException">A flag is unknown, or its value cannot be used.</exception>
    public static JointFitOptions Parse(IReadOnlyDictionary<string, string> flags, JointFitOptions? defaults = null) =>
        Flags.Read(flags, defaults ?? new()).Checked();

    /// <summary>The block that a series gets.</summary>
    internal BlockSize BlockFor(LossSeries series) =>
        Block ?? (series.Dates is null ? BlockSize.Rows(5) : BlockSize.Week);

    internal JointFitOptions Checked()
    {
        CheckRange("layers", Layers, 8);
        CheckRange("width", Width, 4096);
        CheckRange("steps", Steps, 1_000_000);
        return (Estimator, Distil, Layers) switch
        {
            (JointEstimator.Dmnn, true, _) =>
                throw new InputException("`distil` trains a generator. Add `estimator=generator`, or drop it."),
            (JointEstimator.Generator, _, > 1) =>
                throw new InputException("`layers` is the depth of a dMNN. Drop it, or use `estimator=dmnn`."),
            _ => this,
        };
    }

    private static void CheckRange(string option, int? value, int most)
    {
        if (value < 1 || value > most)
        {
            throw new InputException($"`{option}` is {value}. Give a number from 1 to {most}.");
        }
    }
}
