using EvtCluster.Cli.Shell;
using EvtCluster.Extremes.Margins;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Risk;

/// <summary>A risk result for the terminal.</summary>
internal static class RiskText
{
    public static void Write(TextWriter output, RiskResult result)
    {
        foreach (var (name, value) in RiskSummary.Facts(result))
        {
            output.WriteLine($"{name,-16}{value}");
        }

        foreach (var table in RiskSummary.Tables(result))
        {
            output.WriteLine($"\n{table.Title}");
            output.WriteTable(table.Header, table.Rows);
        }

        if (result.Warnings.Count > 0)
        {
            output.WriteLine();
            output.WriteWarnings(result.Warnings);
        }
    }
}
