using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;
using static EvtCluster.Cluster.Tests.StoredBooks;

namespace EvtCluster.Cluster.Tests;

public sealed class AlertReviewTests
{
    private static readonly PortfolioState Calm = Book(new() { ValueAtRisk = 200, WarnAt = 0.8 });

    [Fact]
    public void An_alert_keeps_its_id_while_its_figure_moves_and_is_announced_once()
    {
        var raised = Alerts.Of(Calm.WithValueAtRisk(250), Now);
        var later = Alerts.Of(raised.Portfolio.WithValueAtRisk(300), Now.AddDays(1));

        var open = Assert.Single(later.Portfolio.Alerts);
        Assert.Equal(Assert.Single(raised.Changed).Id, open.Id);
        Assert.Equal("The 99% VaR is 300.0, against a limit of 200.0.", open.Message);
        Assert.Equal(
            new AlertEvent { Kind = AlertEventKind.Raised, At = Now, Value = 250 }, Assert.Single(open.History));
        Assert.Empty(later.Changed);
    }

    [Fact]
    public void A_warning_escalates_to_a_breach_which_clears_and_returns_as_a_new_alert()
    {
        var (book, events) = (Calm, new List<Alert>());
        foreach (var value in new[] { 170, 250, 100, 250 })
        {
            (book, var changed) = Alerts.Of(book.WithValueAtRisk(value), Now);
            events.AddRange(changed);
        }

        Assert.Equal(
            [
                "Warning Raised 170",
                "Warning Escalated 250",
                "Breach Raised 250",
                "Breach Cleared 100",
                "Breach Raised 250",
            ],
            events.Select(alert => $"{alert.Kind} {alert.History[^1].Kind} {alert.History[^1].Value}"));
        Assert.Equal([true, false, true, false, true], events.Select(alert => alert.IsOpen));
        Assert.Equal(3, events.DistinctBy(alert => alert.Id).Count());
    }

    [Fact]
    public void A_stress_breach_lapses_with_its_book_and_is_never_said_to_have_cleared()
    {
        var limits = new RiskLimits { StressExpectedShortfall = 500 };
        var swept = RunReview.Noted(Book(limits), Run(), [Sweep("first", JobState.Completed, (0.99, 600))]);
        var breached = Alerts.Of(swept, Now).Portfolio;

        var traded = Alerts.Of(breached with { Snapshot = Book(limits, "second").Snapshot }, Now);

        Assert.Empty(traded.Portfolio.Alerts);
        Assert.Equal(AlertEventKind.Lapsed, Assert.Single(traded.Changed).History[^1].Kind);
    }

    [Fact]
    public void Stale_data_has_one_id_whether_a_reader_or_the_next_write_finds_it()
    {
        var read = Assert.Single(Alerts.Of(Calm, Now.AddDays(5)).Portfolio.Alerts);
        var written = Alerts.Of(Calm.WithValueAtRisk(250), Now.AddDays(6)).Portfolio.Alerts;

        Assert.Equal((AlertKind.StaleData, 6), (read.Kind, read.Data!.Days));
        Assert.Equal(read.Id, written.Single(alert => alert.Kind == AlertKind.StaleData).Id);
    }
}
