using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using static System.FormattableString;

namespace EvtCluster.Reports;

/// <summary>The simulated figures over several rows.</summary>
internal static class HorizonTable
{
    public static FigureTable Of(HorizonRisk horizon, RowPeriod period, string? unit) => new(
        $"Loss over the next {Wording.Count(horizon.Observations, period.Noun())}, in {unit ?? RiskSummary.NoUnit}",
        ["Level", "VaR", "Its error", "ES", "Its error"],
        [.. horizon.Rows.Select(Row)])
    {
        Note = Invariant(
            $"{horizon.Assumption} From {horizon.Paths:N0} paths, with no ball; errors are the simulation's."),
    };

    private static Entry[] Row(HorizonRow row) =>
    [
        Entry.Level(row.Level),
        Entry.Amount(row.ValueAtRisk),
        Entry.Amount(row.ValueAtRiskError),
        Entry.Amount(row.ExpectedShortfall),
        Entry.Amount(row.ExpectedShortfallError),
    ];
}
