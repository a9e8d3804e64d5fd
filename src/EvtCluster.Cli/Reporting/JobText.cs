using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;

namespace EvtCluster.Cli.Reporting;

/// <summary>A job's results for the terminal.</summary>
internal static class JobText
{
    public static void Write(TextWriter output, JobResult result)
    {
        if (result.StressCells.Length > 0)
        {
            var table = StressSection.Rows(result.StressCells, PortfolioView.UnitLabel(result.Job.Snapshot.Unit));
            output.WriteLine(
                $"\n{table.Title}: every position has its worst day of a block, and an "
                + "adversary alters the model by δ");
            output.WriteTable(table.Header, table.Rows);
        }

        if (result.Backtest is { } backtest)
        {
            output.WriteLine($"\nBacktest: {BacktestTable.Verdict(backtest)}");
        }

        if (result.Calibration is { } calibration)
        {
            output.WriteLine($"\nRecommended δ\n  renyi: {calibration.Renyi.Reason}");
            Array.ForEach(calibration.Adversaries, advice =>
                output.WriteLine($"  {OptionText.Name(advice.Adversary)}: {advice.Reason}"));
        }

        output.WriteWarnings(
            result.Job.Warnings.Concat(result.StressCells.SelectMany(cell => cell.Warnings))
                .DistinctBy(warning => warning.Code));
    }
}
