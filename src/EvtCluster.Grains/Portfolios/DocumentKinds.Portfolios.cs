using EvtCluster.Contracts;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains;

internal static partial class DocumentKinds
{
    public const string RollUpTag = "roll-up";

    public static DocumentKind<PortfolioState> Portfolios { get; } =
        new("portfolio", stored => new(stored.Name, stored.Definition.Children is null ? null : RollUpTag), Format: 2);

    /// <summary>Named portfolio/fit; owned by the portfolio.</summary>
    public static DocumentKind<Snapshot> Snapshots { get; } = new("snapshot", Format: 2);

    public static DocumentKind<PortfolioRun> Runs { get; } = new("run", run => new(run.Portfolio, Time: run.StartedAt));

    /// <summary>Open and ended alike, each as at its last event. Named by id; owned by the portfolio.</summary>
    public static DocumentKind<Alert> Alerts { get; } = new("alert", alert => new(Time: alert.History[0].At));

    /// <summary>Named portfolio/day.</summary>
    public static DocumentKind<DayReport> DayReports { get; } = new("day-report", report => new(report.Portfolio));

    /// <summary>The whole of a day's last forecast. Named as its report; owned by the portfolio.</summary>
    public static DocumentKind<ForecastResult> Forecasts { get; } = new("forecast");

    /// <summary>Named portfolio/day, by the day from which it is in force; owned by the portfolio.</summary>
    public static DocumentKind<HeldBook> HeldBooks { get; } = new("held-book");
}
