using EvtCluster.Extremes.Dependence.Events;
using EvtCluster.Extremes.Numerics;
using static System.FormattableString;

namespace EvtCluster.Extremes.Dependence;

/// <summary>
/// Joint, survival and conditional probabilities, and their worst cases by Kuiper's Theorems 4.1, 4.3 and 4.4.
/// </summary>
public static class JointProbability
{
    /// <summary>
    /// A mean number of events from here up is infinite: the set reaches below where the margins start.
    /// </summary>
    internal const double EndlessCount = 1e17;

    /// <summary>The code of the warning that a question has no mean count.</summary>
    internal const string NoCount = "no-count";

    /// <summary>
    /// Answers a query. It is exact, except where the result has a standard error or a warning that says otherwise.
    /// </summary>
    /// <exception cref="InputException">
    /// The thresholds do not match the model's assets, or an option is out of range.
    /// </exception>
    public static JointProbabilityResult Of(
        JointModel model, JointQuery query, CancellationToken cancellation = default)
    {
        JointQuery.CheckDelta(query.Delta ?? 0);
        var result = OverHorizon(model.OverBlocks(query.Blocks), query, cancellation);
        return result with
        {
            Block = model.Block,
            NextBlock = model.NextBlock,
            Unit = model.Unit,
            Warnings = [.. result.Warnings, .. model.HorizonWarnings(query.Blocks)],
        };
    }

    private static JointProbabilityResult OverHorizon(
        JointModel model, JointQuery query, CancellationToken cancellation)
    {
        if (query.Given.Count > 0 || query.Event == JointEvent.All)
        {
            return OfExceedances(model, query, cancellation);
        }

        if (query.Event != JointEvent.Below)
        {
            return OfRareSet(model, query, cancellation);
        }

        var cdf = Math.Exp(-model.Dependence.Exponent(Bounds(model, query).Rates()));
        return new JointProbabilityResult
        {
            Probability = cdf,
            RobustProbability = query.Delta is { } delta ? WorstCdf.Of(cdf, delta) : null,
            Options = query,
            Warnings = [Uncounted],
        };
    }

    private static Warning Uncounted =>
        new(NoCount, "Only `any`, `together` and `total`, without `given`, count single events.");

    private static JointProbabilityResult OfRareSet(JointModel model, JointQuery query, CancellationToken cancellation)
    {
        var set = Set(model, query);

        // The probability and the count are sought along the same distances.
        Dictionary<double, double> counts = [];
        double Count(double distance)
        {
            cancellation.ThrowIfCancellationRequested();
            return counts.TryGetValue(distance, out var known) ? known : counts[distance] = set.Intensity(distance);
        }

        var count = Count(0);
        double? robustCount = null, robustProbability = null;
        if (query.Delta is { } delta)
        {
            var scale = model.Margins.Min(margin => margin.Scale);
            robustCount = count >= EndlessCount ? count : Math.Max(count, TransportDual.Worst(Count, delta, scale));
            robustProbability = Math.Clamp(
                TransportDual.Worst(distance => AtLeastOne(Count(distance)), delta, scale), AtLeastOne(count), 1);
        }

        List<Warning> warnings =
            [.. query.Event == JointEvent.Any ? [] : model.AtomWarnings, .. GainWarnings(model, query, count)];
        if ((robustCount ?? count) >= EndlessCount)
        {
            warnings.Add(new Warning(
                "infinite-count",
                "The mean count is infinite: the set reaches down to the smallest losses of the model."));
        }

        return new JointProbabilityResult
        {
            Probability = AtLeastOne(count),
            ExpectedCount = count < EndlessCount ? count : null,
            RobustProbability = robustProbability,
            RobustExpectedCount = robustCount < EndlessCount ? robustCount : null,
            Options = query,
            Warnings = warnings,
        };
    }

    // An asset that an event barely touches is put far down its margin, where a law of maxima says little about one
    // day.
    private static IEnumerable<Warning> GainWarnings(JointModel model, JointQuery query, double count)
    {
        if (query is { Event: JointEvent.Total, Thresholds: [{ Loss: > 0 and var total }] }
            && AtLeastOne(new TotalSet(model, total, query.Norm, leastLoss: 0).Intensity(0)) is var gross
            && gross > 1.1 * AtLeastOne(count))
        {
            yield return new Warning(
                "gains-offset",
                "The total is offset by gains that the margins extrapolate for assets that an event hardly touches. "
                + Invariant($"Counting no gains, its chance without any condition is {gross:G4}."));
        }
    }

    private static JointProbabilityResult OfExceedances(
        JointModel model, JointQuery query, CancellationToken cancellation)
    {
        var exceedance = new Exceedance(model, query.Seed, cancellation);
        var given = query.Given.Count == 0 ? AssetBounds.None(model) : AssetBounds.Of(model, query.Given, "given");
        var joint = query.Event switch
        {
            JointEvent.All => exceedance.All(given.And(Bounds(model, query))),
            JointEvent.Below => exceedance.AllAndBelow(given, Bounds(model, query)),
            JointEvent.Any => exceedance.AllAndAny(given, Bounds(model, query)),
            _ => exceedance.AllAndEventIn(given, Set(model, query)),
        };
        var condition = query.Given.Count == 0 ? new Chance(1) : exceedance.All(given);
        List<Warning> warnings = [Uncounted, .. exceedance.UsedAtoms ? model.AtomWarnings : []];
        if (query.Event == JointEvent.Total)
        {
            warnings.AddRange(GainWarnings(model, query, Set(model, query).Intensity(0)));
        }

        if (query.Delta is not null)
        {
            warnings.Add(new Warning(
                "no-worst-case",
                "No worst case is known for `all` or `given`. `below`, `any`, `together` and `total` have one."));
        }

        return Divide(joint, condition, new JointProbabilityResult { Options = query, Warnings = warnings });
    }

    private static JointProbabilityResult Divide(Chance joint, Chance condition, JointProbabilityResult result)
    {
        JointProbabilityResult Warned(string code, string message) =>
            result with { Warnings = [.. result.Warnings, new Warning(code, message)] };

        if (condition.Value == 0)
        {
            return Warned(
                "impossible-condition",
                "The `given` losses are impossible under the model, or too rare to simulate. Lower them.");
        }

        var probability = Math.Min(1, joint.Value / condition.Value);
        if ((joint.StandardError ?? condition.StandardError) is null)
        {
            return result with { Probability = probability };
        }

        var error = double.Hypot(
            joint.StandardError ?? 0, probability * (condition.StandardError ?? 0)) / condition.Value;
        if (probability == 0)
        {
            return Warned("too-rare", Invariant(
                $"None of {JointExceedance.Draws} simulated blocks met the event. ")
                + Invariant($"With 95% confidence its chance is below {3 * error:G2}."));
        }

        result = result with { Probability = probability, StandardError = error };
        return Warned("simulated", Invariant(
            $"More than {JointExceedance.MostExact} conditions must hold, so the probability is simulated, with ")
            + Invariant($"standard error {error:G2}."));
    }

    private static double AtLeastOne(double count) => count == 0 ? 0 : -Precise.Expm1(-count);

    private static AssetBounds Bounds(JointModel model, JointQuery query) =>
        AssetBounds.Of(model, query.Thresholds, OptionText.Name(query.Event));

    private static RareSet Set(JointModel model, JointQuery query) => query switch
    {
        { Event: JointEvent.Any } => new AnySet(Bounds(model, query)),
        { Event: JointEvent.Together } => new TogetherSet(Bounds(model, query), query.Norm),
        { Thresholds: [{ Asset: null } total] } when double.IsFinite(total.Loss) =>
            new TotalSet(model, total.Loss, query.Norm),
        _ => throw new InputException("`total` is the sum over all assets. Give one number, without a name."),
    };
}
