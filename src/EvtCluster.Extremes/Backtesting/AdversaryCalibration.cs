using System.Numerics.Tensors;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using static System.FormattableString;
using static EvtCluster.Extremes.Wording;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// Fits a joint model to the earlier blocks, and finds the budget at which its stress ES covers that of the later ones.
/// </summary>
internal static class AdversaryCalibration
{
    public static (AdversaryAdvice Advice, IReadOnlyList<Warning> Warnings) Advise(
        PositionLosses losses,
        CalibrationOptions options,
        Adversary adversary,
        IAdversaryEngine engine,
        CancellationToken cancellation)
    {
        var level = Level.Of(options.StressLevel);
        var advice = new AdversaryAdvice { Adversary = adversary, Level = level.Value, Reason = "" };
        try
        {
            var block = options.Block ?? (losses.Total.Dates is null ? BlockSize.Rows(5) : BlockSize.Week);
            var blocks = BlockMaxima.Of(losses.Total, block).Blocks;
            Range[] later = [.. blocks.TakeLast((int)(options.Holdout * blocks.Count))];
            var needed = Math.Ceiling(HeldOutShortfall.FewestInTail / level.Tail * (1 - 1e-12));
            if (later.Length < needed)
            {
                throw new InputException(
                    Invariant($"An ES at {Percent(level.Value)} takes {needed:N0} held-out blocks to bound, ")
                        + Invariant($"and there are {later.Length:N0}."));
            }

            double[] stress =
                [.. later.Select(rows => losses.Series.Sum(position => TensorPrimitives.Max(position.Losses[rows])))];
            advice = advice with
            {
                HeldOut = HeldOutShortfall.Of(stress, level, options.Confidence, options.Seed, cancellation),
            };
            var (bound, largest) = (advice.HeldOut.UpperBound, stress.Max());
            var beyondData = $"The upper bound of the held-out ES, {Amount(bound)}, is above the worst held-out "
                + $"block, {Amount(largest)}";
            if (bound - largest > largest - stress.Min())
            {
                throw new InputException(
                    $"{beyondData}, by more than the blocks' whole range. Check that block's data.");
            }

            var earlier = new PositionLosses(
                losses.Names, losses.Series.Select(position => position.Slice(..later[0].Start)));
            var fit = JointFitter.Fit(
                earlier, new JointFitOptions { Block = block, Seed = options.Seed }, null, cancellation);
            var warnings = fit.Warnings.Select(warning =>
                warning with { Message = $"On the earlier blocks: {warning.Message}" }).ToList();
            if (bound > largest)
            {
                warnings.Add(
                    new(
                        "wide-held-out-bound",
                        $"{beyondData}. It rests on very few blocks, and so do the adversaries' budgets."));
            }

            return (Cover(advice, fit.Model, options, engine, cancellation), warnings);
        }
        catch (InputException obstacle)
        {
            return (advice with { Reason = $"The data cannot tell. {obstacle.Message}" }, []);
        }
    }

    /// <summary>Fills in the budget and its reason, for advice that has the held-out blocks' bound.</summary>
    internal static AdversaryAdvice Cover(
        AdversaryAdvice advice,
        JointModel model,
        CalibrationOptions options,
        IAdversaryEngine engine,
        CancellationToken cancellation)
    {
        var (level, target, trainings) = (Level.Of(advice.Level), advice.HeldOut!.UpperBound, 0);
        StressCell At(double delta)
        {
            var request = new StressRequest
            {
                Level = advice.Level,
                Adversary = advice.Adversary,
                Delta = delta,
                Seed = options.Seed,
            };
            trainings += StressTest.NeedsTraining(model, request) ? 1 : 0;
            return StressTest.Run(model, request, engine, null, cancellation).Cell;
        }

        var start = At(0);
        if (start.Nominal is not { } nominal)
        {
            return advice with { Reason = "The data cannot tell: the stress ES of the earlier blocks is infinite." };
        }

        var limit = advice.Adversary == Adversary.FixedMargins
            ? model.Margins.Sum(margin => margin.ExpectedShortfall(level))
            : double.PositiveInfinity;
        var cell = nominal >= target ? start
            : limit <= target ? null
            : advice.Adversary == Adversary.Unconstrained ? At(RoundUp((target - nominal) * level.Tail))
            : BudgetSearch.Smallest(At, nominal, target, limit);
        var finding = Invariant($"The stress ES of the last {advice.HeldOut.Blocks:N0} blocks may be {Amount(target)} ")
            + $"(an approximate {Percent(options.Confidence)} upper bound) and a model of the earlier "
            + $"ones gives {Amount(nominal)}";
        var conclusion = cell switch
        {
            null when limit <= target =>
                $"; no change of dependence alone can pass {Amount(limit)}, so no δ covers it.",
            null => $"; none of the {trainings} budgets tried covers it.",
            { Delta: 0 } => ", so it needs no budget.",
            _ => $"; δ = {Amount(cell.Delta)} is the smallest budget found to cover it.",
        };
        return advice with
        {
            Delta = cell?.Delta,
            Reason = finding + conclusion,
            Nominal = nominal,
            Value = cell?.Value,
            StandardError = cell?.StandardError,
            Trainings = trainings,
        };
    }
}
