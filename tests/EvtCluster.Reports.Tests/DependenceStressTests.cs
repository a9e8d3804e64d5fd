using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Reports.Books;

namespace EvtCluster.Reports.Tests;

public sealed class DependenceStressTests
{
    // At this level the unconstrained line is 10 + 20δ.
    private static readonly StressCell Start = new()
    {
        Level = 0.95,
        Adversary = Adversary.FixedMargins,
        Nominal = 10,
        Value = 10,
        Ceiling = 10,
    };

    private static readonly StressCell End = Start with { Delta = 1, Value = 13, Ceiling = 14 };

    [Fact]
    public void The_ceiling_is_drawn_through_its_corner_between_the_grids_budgets()
    {
        CeilingLine[] lines = [new(14, 0), new(10, 10)];

        var corners = StressCharts.Ceiling([Start with { CeilingLines = lines }, End with { CeilingLines = lines }]);

        Assert.Equal([(0, 10), (0.2, 12), (0.4, 14), (1, 14)], corners);
    }

    [Fact]
    public void Cells_without_lines_still_get_a_ceiling_that_holds() =>
        Assert.Equal([(0, 10), (0.2, 14), (1, 14)], StressCharts.Ceiling([Start, End]));

    [Fact]
    public void Budgets_that_were_found_share_one_reason_and_a_missing_one_gives_its_own()
    {
        var found = new AdversaryAdvice
        {
            Adversary = Adversary.MaxStable,
            Level = 0.95,
            Delta = 2,
            Share = 0.25,
            Nominal = 10,
            Value = 15,
            HeldOut = new(Blocks: 300, ExpectedShortfall: 11, UpperBound: 15),
            Reason = "Repeated.",
        };
        var none = new AdversaryAdvice { Adversary = Adversary.FixedMargins, Level = 0.95, Reason = "Out of reach." };

        var table = StressSection.Advice([none, found, found with { Adversary = Adversary.Unconstrained }], "EUR");

        Assert.Equal(["Fixed margins", "none", "–", "–"], table.Rows[0].Select(entry => entry.Text));
        Assert.Equal([null, 2, 0.25, 15], table.Rows[1].Select(entry => entry.Number));
        Assert.StartsWith("Out of reach. Each δ", table.Note, StringComparison.Ordinal);
        Assert.Equal(2, table.Note!.Split("from 10.00 to 15.00").Length);
    }

    [Fact]
    public void The_next_block_leads_and_each_model_gets_only_its_own_advice()
    {
        var calibration = new CalibrationResult
        {
            Renyi = new() { Level = 0.99, Order = 2, Reason = "" },
            Adversaries = [new() { Adversary = Adversary.FixedMargins, Level = 0.95, Delta = 0.5, Reason = "<Why>" }],
            Options = new() { Filter = true },
        };
        StressView View(NextBlock? next) => new()
        {
            Cells = [Start, End],
            Calibration = calibration,
            Unit = "EUR",
            Joint = new JointFit
            {
                Model = new(["a"], [new Gev(0, 1, 0)], [[1.0]]) { Block = BlockSize.Week, NextBlock = next },
                Blocks = 1,
                Block = BlockSize.Week,
                StressLosses = [11],
                Options = new(),
            },
        };

        var page = StressSection.Of(View(new NextBlock(new DateOnly(2024, 5, 3), 900)), View(null)).ToString();
        var (lead, behind) =
            (page[..page.LastIndexOf("<details", StringComparison.Ordinal)], page.Split("<details")[^1]);

        Assert.Contains("stress ES of the week after 2024-05-03 is 10.00 EUR", lead, StringComparison.Ordinal);
        Assert.Contains("&lt;Why&gt;", lead, StringComparison.Ordinal);
        Assert.Contains("stress ES of a week in the long run", behind, StringComparison.Ordinal);
        Assert.DoesNotContain("Recommended", behind, StringComparison.Ordinal);
    }
}
