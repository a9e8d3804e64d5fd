using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Adversaries.Ceilings;
using EvtCluster.Extremes.Backtesting.Joint;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Dependence.Fitting;
using static System.FormattableString;
using static EvtCluster.Extremes.Wording;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// Walks the joint model forward, and takes each block's stress loss less the ES forecast for it, in units of that
/// block's scale. The ES of those residuals is what the forecasts lacked. Each adversary's budget is the smallest that
/// adds its upper confidence bound to the ES of the model of all the data.
/// </summary>
internal static class AdversaryCalibration
{
    /// <summary>One of as many shares of the walk as there are adversaries.</summary>
    /// <exception cref="InputException">The record is too short, or a window cannot be fitted.</exception>
    public static JointBacktestPart[] Walk(
        PositionLosses losses, CalibrationOptions options, int share, CancellationToken cancellation)
    {
        var plan = Plan(losses, options);
        var own = Enumerable.Range(0, plan.Parts).Where(part => part % options.Adversaries.Count == share);
        return [.. own.Select(part => JointBacktest.Part(plan, part, cancellation))];
    }

    /// <param name="failure">Why the walk gave no record. The parts are not read then.</param>
    public static (AdversaryAdvice[] Advice, Warning[] Warnings) Advise(
        PositionLosses losses,
        CalibrationOptions options,
        IEnumerable<JointBacktestPart> parts,
        string? failure,
        CancellationToken cancellation)
    {
        AdversaryAdvice[] Undecided(string? reason) =>
        [
            .. options.Adversaries.Select(adversary => new AdversaryAdvice
            {
                Adversary = adversary,
                Level = options.StressLevel,
                Reason = $"The data cannot tell. {reason}",
            }),
        ];

        if (failure is not null || options.Adversaries.Count == 0)
        {
            return (Undecided(failure), []);
        }

        try
        {
            var plan = Plan(losses, options);
            var record = plan.Whole(parts);
            var fit = JointFitter.Fit(losses, options.JointFit, networks: null, cancellation);
            var request = new StressRequest { Level = options.StressLevel, Seed = options.Seed };
            var start = StressTest.ClosedForms(fit.Model, [request], cancellation)[0];
            var nominal = start.Nominal ?? throw new InputException(start.Warnings[0].Message);
            double[] stress = [.. Residuals(plan, record).Select(residual => nominal + (residual * fit.Model.Scale))];
            var level = Level.Of(options.StressLevel);
            var heldOut = HeldOutShortfall.Of(stress, level, options.Confidence, options.Seed, cancellation);
            Warning[] warnings =
            [
                .. BoundWarnings(heldOut, stress),
                .. fit.Warnings,
                .. Backtest.FitWarnings(record.Fits, record.Warnings),
            ];
            var advice = options.Adversaries.Select(adversary =>
                Cover(fit.Model, request with { Adversary = adversary }, heldOut, options.Confidence, cancellation));
            return ([.. advice], [.. warnings.DistinctBy(warning => warning.Code)]);
        }
        catch (InputException fault)
        {
            return (Undecided(fault.Message), []);
        }
    }

    private static JointWalkPlan Plan(PositionLosses losses, CalibrationOptions options)
    {
        var blocks = new PositionMaxima(losses, options.JointFit).Count;
        var longest = Math.Max(JointBacktestOptions.LeastWindow, (int)((1 - options.Holdout) * blocks * (1 + 1e-12)));
        var window = Math.Min(JointWalkPlan.DefaultWindow(blocks), longest);
        var needed = Math.Ceiling(HeldOutShortfall.FewestInTail / Level.Of(options.StressLevel).Tail * (1 - 1e-12));
        if (blocks - window < needed)
        {
            throw new InputException(
                Invariant($"An ES at {Percent(options.StressLevel)} takes {needed:N0} held-out blocks to bound, ")
                + Invariant($"and there are {Math.Max(0, blocks - window):N0}."));
        }

        var walk = new JointBacktestOptions { Fit = options.JointFit, Level = options.StressLevel, Window = window };
        return new JointWalkPlan(losses, walk);
    }

    private static IEnumerable<double> Residuals(JointWalkPlan plan, JointBacktestPart record) =>
        plan.Losses().Select((loss, block) => (loss - record.Nominal.ExpectedShortfall[block]) / record.Scales[block]
            ?? throw new InputException("In some window a margin has a shape of 1 or more, and so no finite ES."));

    /// <exception cref="InputException">The bound rests on one block alone.</exception>
    private static IEnumerable<Warning> BoundWarnings(HeldOutShortfall heldOut, double[] stress)
    {
        var (bound, largest) = (heldOut.UpperBound, stress.Max());
        var beyond = $"The upper bound of the held-out ES, {Amount(bound)}, "
            + $"is above the worst held-out block, {Amount(largest)}";
        if (bound - largest > largest - stress.Min())
        {
            throw new InputException($"{beyond}, by more than the blocks' whole range. Check that block's data.");
        }

        var message = $"{beyond}. It rests on very few blocks, and so do the adversaries' budgets.";
        return bound > largest ? [new Warning("wide-held-out-bound", message)] : [];
    }

    private static AdversaryAdvice Cover(
        JointModel model,
        StressRequest request,
        HeldOutShortfall heldOut,
        double confidence,
        CancellationToken cancellation)
    {
        var (level, target, trainings) = (Level.Of(request.Level), heldOut.UpperBound, 0);
        StressCell At(double delta)
        {
            trainings += StressTest.NeedsTraining(model, request with { Delta = delta }) ? 1 : 0;
            return StressTest.Run(model, request with { Delta = delta }, new ManagedEngine(), null, cancellation).Cell;
        }

        var start = At(0);
        var nominal = start.Nominal!.Value;
        var limit = request.Adversary == Adversary.FixedMargins
            ? StressCeilings.CompleteDependence(model.Margins, level)
            : double.PositiveInfinity;
        var cell = request.Adversary switch
        {
            _ when nominal >= target => start,
            _ when limit <= target => null,
            Adversary.Unconstrained => At(RoundUp((target - nominal) * level.Tail)),
            _ => BudgetSearch.Smallest(At, nominal, target, limit),
        };
        var finding = Invariant($"By its record on {heldOut.Blocks:N0} blocks, the true stress ES is at most ")
            + $"{Amount(target)} (an approximate {Percent(confidence)} bound) and the model gives {Amount(nominal)}";
        var conclusion = cell switch
        {
            null when limit <= target =>
                $"; no change of dependence alone can pass {Amount(limit)}, so no δ covers it.",
            null => $"; none of the {trainings} budgets tried covers it.",
            { Delta: 0 } => ", so it needs no budget.",
            _ => $"; δ = {Amount(cell.Delta)}, or {Amount(cell.Delta / model.Scale)} of the model's scale, "
                + "is the smallest budget found to cover it.",
        };
        return new AdversaryAdvice
        {
            Adversary = request.Adversary,
            Level = request.Level,
            Delta = cell?.Delta,
            Share = cell?.Delta / model.Scale,
            Reason = finding + conclusion,
            HeldOut = heldOut,
            Nominal = nominal,
            Value = cell?.Value,
            StandardError = cell?.StandardError,
            Trainings = trainings,
        };
    }
}
