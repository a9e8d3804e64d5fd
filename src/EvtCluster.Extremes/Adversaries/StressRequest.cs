namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// One question: how large can this adversary make the ES of the stress loss, the sum of the positions' block maxima?
/// </summary>
public sealed record StressRequest
{
    /// <summary>The level of the ES, for one block.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>What may be changed.</summary>
    public Adversary Adversary { get; init; } = Adversary.MaxStable;

    /// <summary>
    /// The budget in loss units: the mean over blocks of the absolute changes to the positions' losses, summed.
    /// </summary>
    public double Delta { get; init; }

    /// <summary>Fixes the draws of both training and evaluation.</summary>
    public int Seed { get; init; } = SeededRandom.DefaultSeed;

    /// <summary>
    /// Trains the weights of the model's generator instead of its atoms, which only the Torch engine can.
    /// </summary>
    public bool OnGenerator { get; init; }

    internal static OptionTable<StressRequest> Flags { get; } = new OptionTable<StressRequest>()
        .Number(
            "level",
            "The level of the stress loss's ES (default 0.95).",
            (request, level) => request with { Level = level })
        .Choice<Adversary>(
            "adversary",
            "What may change: fixed-margins, max-stable (default) or unconstrained.",
            (request, adversary) => request with { Adversary = adversary })
        .Number(
            "delta",
            "The adversary's budget in loss units: the mean absolute change to a block's losses.",
            (request, delta) => request with { Delta = delta })
        .Switch(
            "on-generator",
            "Train the model's generator network instead of its atoms. Needs `engine=torch`.",
            (request, on) => request with { OnGenerator = on })
        .Integer("seed", "Fixes the random draws (default 1).", (request, seed) => request with { Seed = seed });

    /// <summary>Reads options as they are spelt on the command line, without their dashes.</summary>
    /// <exception cref="InputException">An option is unknown or out of range.</exception>
    public static StressRequest Parse(IReadOnlyDictionary<string, string> flags, StressRequest? defaults = null)
    {
        var request = Flags.Read(flags, defaults ?? new());
        request.Check();
        return request;
    }

    /// <summary>Refuses a request that cannot be answered, before any work is done for it.</summary>
    /// <exception cref="InputException">The level, adversary or budget is out of range.</exception>
    public void Check()
    {
        if (Extremes.Level.Of(Level).Tail < 1e-12 || Level < 0.01)
        {
            throw new InputException(FormattableString.Invariant(
                $"The level {Level} is outside the range of a stress test. ")
                + "Give `level` or `levels` from 0.01 to 0.999999999999.");
        }

        if (!(Delta is >= 0 and <= 1e100))
        {
            throw new InputException(FormattableString.Invariant(
                $"The budget {Delta} is negative or too large. ")
                + "Give `delta` or `deltas` in loss units, from 0 to 1e100.");
        }

        if (!Enum.IsDefined(Adversary))
        {
            throw new InputException(
                $"There is no adversary {Adversary}. Choose fixed-margins, max-stable or unconstrained.");
        }
    }
}
