using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// Chooses radii from how the models did on data that they had not seen. Data too short or odd to judge by gives advice
/// without a radius, never an error. The work splits into parts that are pure functions of their arguments.
/// </summary>
public static class Calibration
{
    /// <summary>Runs every part here, and draws the conclusions.</summary>
    /// <exception cref="InputException">An option is out of range, or names no tag of the positions.</exception>
    public static CalibrationResult Run(
        PositionLosses losses, CalibrationOptions options, CancellationToken cancellation = default)
    {
        var parts = Enumerable.Range(0, PartCount(losses, options))
            .Select(index => Part(losses, options, index, cancellation));
        return Assess(losses, options, [.. parts], cancellation);
    }

    /// <summary>
    /// The number of parts: as many for the joint model's record as there are adversaries, and at least one for the
    /// book's.
    /// </summary>
    /// <exception cref="InputException">An option is out of range, or names no tag of the positions.</exception>
    public static int PartCount(PositionLosses losses, CalibrationOptions options)
    {
        options.Check();

        // A mistaken tag is the caller's fault, not the data's.
        _ = options.By is { } tag ? losses.By(tag) : losses;
        var walks = losses.Total.Count > options.Backtest.WindowFor(losses.Total.Count);
        return options.Adversaries.Count + (walks ? Backtest.PartCount(losses.Total, options.Backtest) : 1);
    }

    /// <summary>Does the part with this index, from 0. The joint model's come first, being the longest.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static CalibrationPart Part(
        PositionLosses losses, CalibrationOptions options, int index, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, PartCount(losses, options));
        var (part, joint) = (new CalibrationPart { Index = index }, options.Adversaries.Count);
        try
        {
            return index < joint
                ? part with { StressForecasts = AdversaryCalibration.Walk(losses, options, index, cancellation) }
                : part with
                {
                    Forecasts = Backtest.Part(losses.Total, options.WalkWithBall, index - joint, cancellation),
                };
        }
        catch (InputException fault)
        {
            return part with { Failure = fault.Message };
        }
    }

    /// <summary>
    /// Draws the conclusions from all the parts, which may come in any order. It fits the joint model and trains the
    /// adversaries, so it is as long as a part.
    /// </summary>
    /// <exception cref="ArgumentException">A part is missing or repeated.</exception>
    public static CalibrationResult Assess(
        PositionLosses losses,
        CalibrationOptions options,
        IReadOnlyList<CalibrationPart> parts,
        CancellationToken cancellation = default)
    {
        var count = PartCount(losses, options);
        CalibrationPart[] ordered = [.. parts.OrderBy(part => part.Index)];
        if (!ordered.Select(part => part.Index).SequenceEqual(Enumerable.Range(0, count)))
        {
            throw new ArgumentException($"Each of this calibration's {count} parts is needed once.", nameof(parts));
        }

        var (joint, book) = (ordered[..options.Adversaries.Count], ordered[options.Adversaries.Count..]);
        var (renyi, renyiWarnings) = RenyiCalibration.Advise(
            losses.Total, options, book.Select(part => part.Forecasts!), FirstFailure(book), cancellation);

        // A job that release 0.1.0 began has parts without the joint model's record.
        joint = Array.ConvertAll(joint, part =>
            part is { StressForecasts: null, Failure: null } ? Part(losses, options, part.Index, cancellation) : part);
        var (adversaries, stressWarnings) = AdversaryCalibration.Advise(
            losses, options, joint.SelectMany(part => part.StressForecasts!), FirstFailure(joint), cancellation);
        var window = options.Backtest.WindowFor(losses.Total.Count);
        return new CalibrationResult
        {
            Renyi = renyi,
            Adversaries = adversaries,
            NextBlock = options.Filter ? NextBlock.Following(losses.Total) : null,
            Unit = losses.Unit,
            Options = options with
            {
                Backtest = options.Backtest with { Window = window },
                Block = options.JointFit.BlockFor(losses.Total),
            },
            Warnings = [.. Undecided(renyi, adversaries), .. renyiWarnings, .. stressWarnings],
        };
    }

    private static string? FirstFailure(CalibrationPart[] parts) =>
        parts.Select(part => part.Failure).FirstOrDefault(failure => failure is not null);

    private static IEnumerable<Warning> Undecided(RenyiAdvice renyi, AdversaryAdvice[] adversaries)
    {
        string[] names =
        [
            .. adversaries.Where(advice => advice.Delta is null).Select(advice => OptionText.Name(advice.Adversary)),
            .. renyi.Delta is null ? ["the Rényi ball"] : Array.Empty<string>(),
        ];
        return names.Length == 0 ? [] : [new("no-delta", $"No δ is recommended for: {string.Join(", ", names)}.")];
    }
}
