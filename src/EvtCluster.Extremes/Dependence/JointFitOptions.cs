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
    /// <summary>The blocks that maxima are taken over. Null means calendar weeks, or 5 rows where there are no dates.</summary>
    public BlockSize? Block { get; init; }

    /// <summary>The estimator of the dependence.</summary>
    public JointEstimator Estimator { get; init; }

    /// <summary>The dMNN's depth.</summary>
    public int Layers { get; init; } = 1;

    /// <summary>The number of shared atoms: a dMNN's width, or the draws kept from a generator. Null leaves it to the estimator.</summary>
    public int? Width { get; init; }

    /// <summary>The number of training steps. Null leaves it to the estimator.</summary>
    public int? Steps { get; init; }

    /// <summary>Trains the generator on a fitted one-layer dMNN instead of on the data.</summary>
    public bool Distil { get; init; }

    /// <summary>The seed of the starting weights and the training directions.</summary>
    public int Seed { get; init; } = SeededRandom.DefaultSeed;

    /// <summary>Whether the fit needs an <see cref="INetworkEstimator"/>.</summary>
    internal bool NeedsNetworks => Estimator == JointEstimator.Generator || Layers > 1;

    /// <summary>Reads options from flags without their dashes, over the defaults.</summary>
    /// <exception cref="InputException">A flag is unknown, or its value cannot be used.</exception>
    public static JointFitOptions Parse(IReadOnlyDictionary<string, string> flags, JointFitOptions? defaults = null) =>
        flags.Aggregate(defaults ?? new(), (options, flag) => flag.Key switch
        {
            "block" => options with { Block = BlockSize.Parse(flag.Value) },
            "estimator" => options with { Estimator = OptionText.Choice<JointEstimator>(flag.Key, flag.Value) },
            "layers" => options with { Layers = OptionText.Integer(flag.Key, flag.Value) },
            "width" => options with { Width = OptionText.Integer(flag.Key, flag.Value) },
            "steps" => options with { Steps = OptionText.Integer(flag.Key, flag.Value) },
            "distil" => options with { Distil = flag.Value != "false" },
            "seed" => options with { Seed = OptionText.Integer(flag.Key, flag.Value) },
            _ => throw new InputException($"--{flag.Key} is not an option of a joint fit."),
        }).Checked();

    internal JointFitOptions Checked()
    {
        CheckRange("layers", Layers, 8);
        CheckRange("width", Width, 4096);
        CheckRange("steps", Steps, 1_000_000);
        return (Estimator, Distil, Layers) switch
        {
            (JointEstimator.Dmnn, true, _) => throw new InputException("--distil trains a generator. Add --estimator generator, or drop it."),
            (JointEstimator.Generator, _, > 1) => throw new InputException("--layers is the depth of a dMNN. Drop it, or use --estimator dmnn."),
            _ => this,
        };
    }

    private static void CheckRange(string option, int? value, int most)
    {
        if (value < 1 || value > most)
        {
            throw new InputException($"--{option} is {value}. Give a number from 1 to {most}.");
        }
    }
}
