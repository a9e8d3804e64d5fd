using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Risk;

/// <summary>The pieces that a risk result and a forecast are both written with.</summary>
internal static class ResultText
{
    public static void WriteFacts(this TextWriter output, IEnumerable<(string Name, string Value)> facts)
    {
        foreach (var (name, value) in facts)
        {
            output.WriteLine($"{name,-15} {value}");
        }
    }

    public static void WriteTitled(this TextWriter output, TextTable table)
    {
        output.WriteLine(table.Title);
        output.WriteTable(table.Header, table.Rows);
        if (table.Note is { } note)
        {
            output.WriteLine($"  {note}");
        }
    }

    /// <summary>The warnings after a blank line, if there are any.</summary>
    public static void WriteClosingWarnings(this TextWriter output, IReadOnlyList<Warning> warnings)
    {
        if (warnings.Count > 0)
        {
            output.WriteLine();
            output.WriteWarnings(warnings);
        }
    }
}
