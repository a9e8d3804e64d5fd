using EvtCluster.Extremes.Adversaries;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// Chooses radii from how the models did on data that they had not seen. Data too short or odd to judge by gives advice
/// without a radius, never an error. The work splits into parts that are pure functions of their arguments.
/// </summary>
public static class Calibration
{
    /// <summary>Runs every part here, and draws the conclusions.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static CalibrationResult Run(
        PositionLosses losses, CalibrationOptions options, CancellationToken cancellation = default)
    {
        CalibrationPart[] parts =
            [.. Enumerable.Range(0, PartCount(losses, options))
                .Select(index => Part(losses, options, index, cancellation))];
        return Assess(losses, options, parts, cancellation);
    }

    /// <summary>The number of parts: one for each adversary, and at least one for the walk-forward record.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static int PartCount(PositionLosses losses, CalibrationOptions options)
    {
        options.Check();
        var walks = losses.Total.Count > options.Backtest.WindowFor(losses.Total.Count);
        return options.Adversaries.Count + (walks ? Backtest.PartCount(losses.Total, options.Backtest) : 1);
    }

    /// <summary>Does the part with this index, from 0. The adversaries come first, being the longest.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static CalibrationPart Part(
        PositionLosses losses, CalibrationOptions options, int index, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, PartCount(losses, options));
        if (index < options.Adversaries.Count)
        {
            var (advice, warnings) =
                AdversaryCalibration.Advise(
                    losses, options, options.Adversaries[index], new ManagedEngine(), cancellation);
            return new CalibrationPart { Index = index, Advice = advice, Warnings = warnings };
        }

        try
        {
            var forecasts = Backtest.Part(
                losses.Total, options.WalkWithBall, index - options.Adversaries.Count, cancellation);
            return new CalibrationPart { Index = index, Forecasts = forecasts };
        }
        catch (InputException obstacle)
        {
            return new CalibrationPart { Index = index, Obstacle = obstacle.Message };
        }
    }

    /// <summary>Draws the conclusions from all the parts, which may come in any order.</summary>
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

        var (renyi, warnings) = RenyiCalibration.Advise(
            losses.Total, options, ordered[options.Adversaries.Count..], cancellation);
        AdversaryAdvice[] adversaries = [.. ordered[..options.Adversaries.Count].Select(part => part.Advice!)];
        var undecided = adversaries.Where(advice => advice.Delta is null)
            .Select(advice => OptionText.Name(advice.Adversary))
            .Concat(renyi.Delta is null ? ["the Rényi ball"] : []).ToArray();
        return new CalibrationResult
        {
            Renyi = renyi,
            Adversaries = adversaries,
            Options = options with
            {
                Backtest = options.Backtest with { Window = options.Backtest.WindowFor(losses.Total.Count) },
            },
            Warnings =
            [
                .. undecided.Length == 0
                    ? []
                    : (Warning[])[new("no-delta", $"No δ is recommended for: {string.Join(", ", undecided)}.")],
                .. warnings,
                .. ordered.SelectMany(part => part.Warnings).Distinct(),
            ],
        };
    }
}
