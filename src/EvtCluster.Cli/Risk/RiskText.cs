using EvtCluster.Extremes.Margins;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Risk;

/// <summary>A risk result for the terminal.</summary>
internal static class RiskText
{
    public static void Write(TextWriter output, RiskResult result)
    {
        output.WriteFacts(RiskSummary.Facts(result));
        foreach (var table in RiskSummary.Tables(result))
        {
            output.WriteLine();
            output.WriteTitled(table);
        }

        output.WriteClosingWarnings(result.Warnings);
    }
}
