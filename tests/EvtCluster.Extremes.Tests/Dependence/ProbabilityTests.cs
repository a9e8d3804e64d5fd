using System.Text.Json;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Dependence.Events;
using static EvtCluster.Extremes.Tests.Dependence.Examples;

namespace EvtCluster.Extremes.Tests.Dependence;

public sealed class ProbabilityTests
{
    [Fact]
    public void Counts_are_those_worked_by_hand_from_the_atoms()
    {
        AssertRelative(
            (0.5 / 20) + (0.6 / 30) + (0.2 / 20) + (0.3 / 30), Ask(ThreeAssets, "--any 20,30,50").ExpectedCount, 1e-13);
        AssertRelative((0.2 / 50) + (0.1 / 30), Ask(ThreeAssets, "--together 20,30,50").ExpectedCount, 1e-13);
        AssertRelative(3.0 / 60, Ask(ThreeAssets, "--total 60").ExpectedCount, 1e-11);
        AssertRelative(52 * 3.0 / 60, Ask(ThreeAssets, "--total 60 --blocks 52").ExpectedCount, 1e-11);
    }

    [Fact]
    public void Far_tails_of_independent_assets_keep_their_digits()
    {
        var model = OnFrechet(new AtomLaw([[1.0, 0, 0], [0.0, 1, 0], [0.0, 0, 1]]));
        AssertRelative(1e-36 / 6, Ask(model, "--all 1e12,2e12,3e12").Probability, 1e-11);
        AssertRelative(1e-12, Ask(model, "--any x0=1e12 --given x1=1e12,x2=1e12").Probability, 1e-11);
    }

    [Fact]
    public void Far_in_the_tail_a_conditional_probability_is_the_tail_dependence()
    {
        AssertRelative(0.3 + 0.1, Ask(ThreeAssets, "--all a=1e12 --given b=1e12").Probability, 1e-9);
        Assert.Equal(0.3 + 0.1, ThreeAssets.TailDependence()[0][1], 1e-15);

        var logistic = OnFrechet(new LogisticLaw(2, 0.5));
        AssertRelative(2 - Math.Sqrt(2), Ask(logistic, "--all x0=1e12 --given x1=1e12").Probability, 1e-9);
        Assert.Equal(2 - Math.Sqrt(2), logistic.TailDependence()[1][0], 1e-15);
    }

    [Fact]
    public void Single_events_under_a_condition_match_the_point_process()
    {
        var random = new SeededRandom(5);
        var blocks = Enumerable.Range(0, 100_000).Select(_ => Events(ThreeAssets, 2, random).ToArray())
            .Where(events => events.Any(x => x[0] > 4))
            .Select(events => new[] { events.Max(x => x.Min()), events.Max(x => x.Sum()) }).ToArray();
        AssertFrequency(Ask(ThreeAssets, "--together 3,3,3 --given a=4").Probability, blocks, block => block[0] > 3);
        AssertFrequency(Ask(ThreeAssets, "--total 12 --given a=4").Probability, blocks, block => block[1] > 12);
    }

    [Fact]
    public void Simulation_agrees_with_the_exact_sum_within_its_standard_error()
    {
        var rates = AssetBounds.Everywhere(Sectors, 0.03).AtomRates();
        var simulated = JointExceedance.Simulate(rates, new SeededRandom(1), default);
        Assert.Equal(JointExceedance.Exact(rates, default), simulated.Value, 4 * simulated.StandardError!.Value);
        Assert.InRange(simulated.StandardError.Value / simulated.Value, 1e-4, 0.01);
    }

    [Fact]
    public void Many_assets_are_simulated_and_say_so()
    {
        // All 20 exceed if the common atom does, or else if each one's own does.
        double[][] own =
            [.. Enumerable.Range(0, 20).Select(j => Enumerable.Range(0, 20).Select(k => j == k ? 0.5 : 0).ToArray())];
        var model = OnFrechet(new AtomLaw([[.. Enumerable.Repeat(0.5, 20)], .. own]));
        var result = Ask(model, $"--all {string.Join(',', Enumerable.Repeat(100, 20))}");
        var one = 1 - Math.Exp(-0.005);
        Assert.Equal(one + ((1 - one) * Math.Pow(one, 20)), result.Probability!.Value, 4 * result.StandardError!.Value);
        Assert.Contains(result.Warnings, warning => warning.Code == "simulated");
    }

    [Fact]
    public void A_logistic_law_says_when_atoms_stand_in_for_it()
    {
        var result = Ask(OnFrechet(new LogisticLaw(3, 0.5)), "--together 100,100,100");
        AssertRelative((3 - (3 * Math.Sqrt(2)) + Math.Sqrt(3)) / 100, result.ExpectedCount, 0.01);
        Assert.Contains(result.Warnings, warning => warning.Code == "approximated-by-atoms");
    }

    [Theory]
    [InlineData("--any -1,30,50 --delta 0.1", 1.0, "infinite-count")]
    [InlineData("--together -1,-1,-1 --delta 0.1", 1.0, "infinite-count")]
    [InlineData("--total -1 --delta 0.1", 1.0, "infinite-count")]
    [InlineData("--below -1,30,50 --delta 0.1", 0.0, "no-count")]
    [InlineData("--all -1,-1,-1 --delta 0.1", 1.0, "no-worst-case")]
    public void Thresholds_below_a_margins_range_give_no_NaN(string flags, double probability, string code)
    {
        var result = Ask(ThreeAssets, flags);
        Assert.Equal(probability, result.Probability);
        Assert.Contains(result.Warnings, warning => warning.Code == code);
        var json = JsonSerializer.Serialize(result, EvtJson.Options);
        Assert.Equal(
            json, JsonSerializer.Serialize(
                JsonSerializer.Deserialize<JointProbabilityResult>(json, EvtJson.Options), EvtJson.Options));
    }

    [Fact]
    public void A_condition_beyond_a_bounded_margin_leaves_the_probability_undefined()
    {
        var result = Ask(MixedShapes, "--all a=3 --given c=31");
        Assert.Null(result.Probability);
        Assert.Contains(result.Warnings, warning => warning.Code == "impossible-condition");
    }

    [Fact]
    public void A_total_that_extrapolated_gains_hide_is_warned_of()
    {
        var result = Ask(
            new JointModel(["a", "b"], [MixedShapes.Margins[1], MixedShapes.Margins[1]], [[1.0, 0], [0.0, 1]]),
            "--total 5");
        Assert.Equal(0, result.Probability);
        Assert.Contains(
            $"{1 - Math.Exp(-2 * Math.Exp(-2)):G4}", Assert.Single(result.Warnings).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--any 1,2", "the model has 3 assets")]
    [InlineData("--any 1,b=2,3", "name every one")]
    [InlineData("--any z=2", "'z', which is not in the model")]
    [InlineData("--any a=2,a=3", "'a' twice")]
    [InlineData("--any 1,2,3 --all 1,2,3", "exactly one")]
    [InlineData("--delta 1", "exactly one")]
    [InlineData("--total 1,2", "one number")]
    [InlineData("--total 1 --delta -1", "0 or more")]
    [InlineData("--total 1 --norm 3", "1, 2, inf")]
    [InlineData("--total 1 --blocks 0", "positive")]
    public void A_faulty_query_is_refused_with_the_cause(string flags, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => Ask(ThreeAssets, flags)).Message, StringComparison.Ordinal);

    [Fact]
    public void Groups_are_the_assets_that_one_event_takes_past_the_same_quantile()
    {
        var groups = CrashGroup.Of(ThreeAssets)
            .ToDictionary(group => string.Concat(group.Assets), group => group.Share);
        var random = new SeededRandom(2);
        var hits = Enumerable.Range(0, 50_000).SelectMany(_ => Events(ThreeAssets, 1, random))
            .CountBy(x => string.Concat(ThreeAssets.Names.Where((_, k) => x[k] > 1))).Where(hit => hit.Key != "")
            .ToArray();
        Assert.Equal(hits.Select(hit => hit.Key).Order(), groups.Keys.Order());
        Assert.All(hits, hit => Assert.Equal(groups[hit.Key], hit.Value * hit.Key.Length / 150_000.0, 0.01));
        Assert.Equal(groups["a"] + groups["b"] + groups["c"], JointSummary.Of(ThreeAssets).LoneShare, 1e-15);
    }
}
