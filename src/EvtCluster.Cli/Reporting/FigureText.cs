using EvtCluster.Cli.Shell;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Reporting;

/// <summary>Typed tables for the terminal.</summary>
internal static class FigureText
{
    /// <summary>The table under its title, after a blank line; nothing where it has no rows.</summary>
    public static void WriteFigures(this TextWriter output, FigureTable table, bool isFirst = false)
    {
        if (table.Rows.Count == 0)
        {
            return;
        }

        var text = table.ToText();
        output.WriteLine(isFirst ? text.Title : $"\n{text.Title}");
        if (table.IsWords)
        {
            WriteLeftAligned(output, [text.Header, .. text.Rows]);
        }
        else
        {
            output.WriteTable(text.Header, text.Rows);
        }
    }

    private static void WriteLeftAligned(TextWriter output, string[][] lines)
    {
        int[] widths = [.. lines[0].Select((_, column) => lines.Max(line => line[column].Length))];
        foreach (var line in lines)
        {
            output.WriteLine($"  {string.Join("   ", line.Select((text, at) => text.PadRight(widths[at])))}".TrimEnd());
        }
    }
}
