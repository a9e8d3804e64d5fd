using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Inspect;

internal static class InspectionText
{
    private const int MostListed = 40;

    public static void Write(TextWriter output, Inspection inspection)
    {
        var table = inspection.Table;
        foreach (var file in table.Files)
        {
            WriteFile(output, file);
        }

        var usable = table.Columns.Where(column => column.Problem is null).ToList();
        var period = table.FirstDate is null ? "" : $", {table.FirstDate:O} to {table.LastDate:O}";
        output.WriteLine($"{Wording.Count(usable.Count, "asset")}, {Wording.Count(table.Rows, "row")}{period}");
        output.WriteLine($"SHA-256 of the content: {inspection.Hash}\n");
        output.WriteTable(
            [table.FirstDate is null ? "Row" : "Date", .. table.PreviewAssets],
            table.Preview.Select(row =>
                (string[])
                [
                    row.Date is null ? $"{row.Row}" : $"{row.Date:O}", .. row.Values.Select(value => $"{value}"),
                ]));
        output.WriteLine();
        output.WriteTable(
            ["Asset", "Values", "Missing", "Minimum", "Maximum"],
            usable.Take(MostListed).Select(column =>
                (string[])
                [
                    column.Name,
                    $"{column.Values:N0}",
                    $"{column.Missing:N0}",
                    $"{column.Minimum}",
                    $"{column.Maximum}",
                ]));
        if (usable.Count > MostListed)
        {
            output.WriteLine($"  and {usable.Count - MostListed:N0} more; --json lists them all.");
        }

        foreach (var column in table.Columns.Where(column => column.Problem is not null).Take(MostListed))
        {
            output.WriteLine($"not usable: {column.Problem}");
        }

        if (inspection.Positions is { } positions)
        {
            output.WriteLine();
            output.WriteTable(
                ["Position", "Exposure"],
                positions.Select(position => (string[])[position.Key, $"{position.Value:#,0.########}"]));
        }

        if (inspection.Observations is { } count)
        {
            output.WriteLine($"\nThis gives {Wording.Count(count, "observation")} of the loss.");
        }

        output.WriteWarnings(inspection.Warnings);
    }

    private static void WriteFile(TextWriter output, FileDescription file)
    {
        output.WriteLine(file.Source);
        foreach (var (label, text) in file.Facts())
        {
            output.WriteLine($"  {label,-14}{text}");
        }

        output.WriteLine();
    }
}
