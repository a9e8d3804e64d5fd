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

    internal static IReadOnlyList<Flag> Flags { get; } =
    [
        new(
            "block",
            "Take maxima over N rows, or each week, month, quarter or year. Default: week, or 5 rows without dates."),
        new("estimator", "dmnn (default) or generator."),
        new("layers", "The dMNN's depth, 1 (default) to 8. More than one layer runs on Torch."),
        new("width", "The number of atoms shared between assets, up to 4096. Default: by the number of assets."),
        new("steps", "The number of training steps."),
        new("distil", "Train the generator on a fitted dMNN instead of on the data.", IsSwitch: true),
        new("seed", "The seed of the training. Default: 1."),
    ];

    /// <summary>Whether the fit needs an <see cref="INetworkEstimator"/>.</summary>
    internal bool NeedsNetworks => Estimator == JointEstimator.Generator || Layers > 1;

    /// <summary>Reads options from flags without their dashes, over the defaults.</summary>
    /// <exception cref="InputException">A flag is unknown, or its value cannot be used.</exception>
    public static JointFitOptions Parse(IReadOnlyDictionary<string, string> flags, JointFitOptions? defaults = null)
    {
        Flag.RefuseUnknown(flags.Keys, Flags);
        return flags.Aggregate(defaults ?? new(), (options, flag) => flag.Key switch
        {
            "block" => options with { Block = BlockSize.Parse(flag.Value) },
            "estimator" => options with { Estimator = OptionText.Choice<JointEstimator>(flag.Key, flag.Value) },
            "layers" => options with { Layers = OptionText.Integer(flag.Key, flag.Value) },
            "width" => options with { Width = OptionText.Integer(flag.Key, flag.Value) },
            "steps" => options with { Steps = OptionText.Integer(flag.Key, flag.Value) },
            "distil" => options with { Distil = Flag.IsOn(flag.Key, flag.Value) },
            _ => options with { Seed = OptionText.Integer(flag.Key, flag.Value) },
        }).Checked();
    }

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
