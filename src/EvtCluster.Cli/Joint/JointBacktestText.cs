using EvtCluster.Cli.Shell;
using EvtCluster.Extremes.Backtesting.Joint;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Joint;

/// <summary>A joint model's backtest for a person to read.</summary>
internal static class JointBacktestText
{
    public static void Write(TextWriter output, JointBacktestResult result)
    {
        output.WriteLine($"{JointBacktestSection.Setting(result)}\n");
        output.WriteTable(JointBacktestSection.Header(result), JointBacktestSection.Rows(result));
        output.WriteLine($"\n{JointBacktestSection.Verdict(result)}");
        output.WriteWarnings(result.Warnings);
    }
}
