using EvtCluster.Cli.Forecasting;
using EvtCluster.Cli.Risk;
using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Views;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Cli.Reporting;

/// <summary>A report for the terminal: one screen that opens with the forecast, and the rest on request.</summary>
internal static class ReportText
{
    private const int MostWarnings = 2;

    public static void Write(TextWriter output, FinishedReport report, string page, bool withDetails)
    {
        if (report.Forecast is { } forecast)
        {
            ForecastText.WriteSummary(output, forecast);
        }

        output.WriteFacts(Beside(report));
        if (withDetails)
        {
            WriteDetails(output, report);
        }

        var warnings = WarningsOf(report);
        var shown = withDetails ? warnings : warnings[..Math.Min(warnings.Length, MostWarnings)];
        output.WriteLine();
        output.WriteWarnings(shown);
        var others = warnings.Length > shown.Length
            ? $", with {Wording.Count(warnings.Length - shown.Length, "more warning")}"
            : "";
        output.WriteLine(
            $"Data {report.Portfolio.Snapshot.Data.Hash[..12]}, seed {report.LongRun.Sweep!.Job.Grid!.Seed}."
            + (withDetails ? "" : $" --details prints the rest{others}."));
        output.WriteLine($"The report is {page}");
    }

    private static IEnumerable<(string Name, string Value)> Beside(FinishedReport report)
    {
        var (portfolio, own) = (report.Portfolio, report.Portfolio.Headline);
        if (portfolio.Limits.Length > 0)
        {
            yield return ("Limits", string.Join("; ", portfolio.Limits.Select(LimitTable.Summary)));
        }

        var stress = new[] { report.NextBlock, report.LongRun }
            .FirstOrDefault(jobs => jobs.Sweep?.StressCells is [_, ..]);
        if (stress is not null && Brief(stress, report) is { } brief)
        {
            yield return ("Stress ES", brief);
        }

        yield return (PortfolioTables.NameOf(own), PortfolioTables.Brief(own));
    }

    /// <summary>At the budget that the model's record asks for, or else at one of the grid's.</summary>
    private static string? Brief(ModelJobs jobs, FinishedReport report)
    {
        var advice = jobs.Calibration?.Calibration?.Adversaries
            .FirstOrDefault(one => one is { Adversary: Adversary.MaxStable, Delta: > 0, Value: not null });
        if (ViewOf(jobs, report).Feature() is not { } cell)
        {
            return null;
        }

        var (delta, value) =
            advice?.Level == cell.Level ? (advice.Delta!.Value, advice.Value) : (cell.Delta, cell.Value);
        var worst = delta == 0 ? "" : $"; {Amount(value)} if wrong by δ {Plain(delta)}";
        var light = jobs.Backtest?.JointBacktest is { } past ? $"; record {OptionText.Name(past.TrafficLight)}" : "";
        return $"{Money(cell.Nominal, report.Portfolio.Snapshot.Unit)} at {Percent(cell.Level)}, "
            + $"{HorizonOf(jobs, report)}{worst}{light}";
    }

    private static void WriteDetails(TextWriter output, FinishedReport report)
    {
        if (report.Forecast is { } forecast)
        {
            ForecastText.WriteDetails(output, forecast);
        }

        output.WriteFigures(LimitTable.Of(report.Portfolio.Limits, report.Portfolio.Snapshot.Unit));
        WriteStress(output, report.NextBlock, report);
        WriteStress(output, report.LongRun, report);
        output.WriteLine($"\nThe portfolio's own model ({report.Portfolio.Headline.Horizon?.Words()})");
        RiskText.Write(output, report.Risk with { Warnings = [] });
        if (report.Backtest?.Backtest is { } backtest)
        {
            output.WriteLine($"\nIts backtest: {BacktestTable.Verdict(backtest)}");
        }

        if (report.LongRun.Calibration?.Calibration is { } calibration)
        {
            output.WriteLine($"Its recommended δ: {calibration.Renyi.Reason}");
        }
    }

    private static void WriteStress(TextWriter output, ModelJobs jobs, FinishedReport report)
    {
        var view = ViewOf(jobs, report);
        if (view.Cells.Count == 0)
        {
            return;
        }

        var title = $"Stress ES of {HorizonOf(jobs, report)}, in {view.UnitName}: "
            + $"every {view.ColumnName} has its worst day";
        output.WriteFigures(StressSection.Table(view) with { Title = title, Note = null });
        if (jobs.Backtest?.JointBacktest is { } past)
        {
            output.WriteLine($"  {JointBacktestSection.Summary(past)}");
        }

        foreach (var advice in jobs.Calibration?.Calibration?.Adversaries ?? [])
        {
            output.WriteLine($"  Recommended {OptionText.Name(advice.Adversary)} δ: {advice.Reason}");
        }
    }

    private static StressView ViewOf(ModelJobs jobs, FinishedReport report) =>
        new() { Cells = jobs.Sweep?.StressCells ?? [], Unit = report.Portfolio.Snapshot.Unit };

    private static string HorizonOf(ModelJobs jobs, FinishedReport report)
    {
        var block = BlockWords.Noun(report.Portfolio.Headline.StressHorizon?.Block);
        return jobs.Sweep?.Job.Grid?.Filter == true ? $"the next {block}" : $"a {block} in the long run";
    }

    /// <summary>Those of the data and the forecast come first, since the summary has room for few.</summary>
    private static Warning[] WarningsOf(FinishedReport report)
    {
        var ofSweeps = new[] { report.NextBlock.Sweep, report.LongRun.Sweep }.OfType<JobResult>()
            .SelectMany(sweep => sweep.Job.Warnings.Concat(sweep.StressCells.SelectMany(cell => cell.Warnings)))
            .DistinctBy(warning => warning.Code);
        Warning[] all = [.. report.Forecast?.Warnings ?? [], .. report.LeftOut, .. report.Risk.Warnings, .. ofSweeps];
        return [.. all.DistinctBy(warning => warning.Message)];
    }
}
