using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Inspect;

internal static class InspectionText
{
    private const int MostListed = 40;

    public static void Write(TextWriter output, Inspection inspection)
    {
        WriteTable(output, inspection.Table, inspection.Hash);
        foreach (var table in inspection.OtherTables)
        {
            output.WriteLine();
            WriteTable(output, table, hash: null);
        }

        if (inspection.Book is { } book)
        {
            WriteBook(output, book);
        }

        if (inspection.Observations is { } count)
        {
            output.WriteLine($"\nThis gives {Wording.Count(count, "observation")} of the loss.");
        }

        output.WriteWarnings(inspection.Warnings);
    }

    private static void WriteTable(TextWriter output, TableDescription table, string? hash)
    {
        foreach (var file in table.Files)
        {
            WriteFile(output, file);
        }

        var usable = table.Columns.Where(column => column.Problem is null).ToList();
        var period = table.FirstDate is null ? "" : $", {table.FirstDate:O} to {table.LastDate:O}";
        output.WriteLine($"{Wording.Count(usable.Count, "asset")}, {Wording.Count(table.Rows, "row")}{period}");
        output.WriteLine(hash is null ? "" : $"SHA-256 of the content: {hash}\n");
        output.WriteTable(
            [table.FirstDate is null ? "Row" : "Date", .. table.PreviewAssets],
            table.Preview.Select(PreviewCells));
        output.WriteLine();
        WriteSome(output, ["Asset", "Values", "Missing", "Minimum", "Maximum"], usable, column =>
            [column.Name, $"{column.Values:N0}", $"{column.Missing:N0}", $"{column.Minimum}", $"{column.Maximum}"]);
        foreach (var column in table.Columns.Where(column => column.Problem is not null).Take(MostListed))
        {
            output.WriteLine($"not usable: {OptionMentions.AsFlags(column.Problem!)}");
        }
    }

    private static string[] PreviewCells(PreviewRow row) =>
        [row.Date is null ? $"{row.Row}" : $"{row.Date:O}", .. row.Values.Select(value => $"{value}")];

    private static void WriteFile(TextWriter output, FileDescription file)
    {
        output.WriteLine(file.Source);
        foreach (var (label, text) in file.Facts())
        {
            output.WriteLine($"  {label,-14}{text}");
        }

        output.WriteLine();
    }

    private static void WriteBook(TextWriter output, InspectedBook book)
    {
        var snapshot = book.PositionsDate is null ? "" : $" of {book.PositionsDate:O}";
        var valued = book.Date is null ? "" : $", valued on {book.Date:O}";
        output.WriteLine($"\n{Wording.Count(book.Lines.Count, "position")}{snapshot}{valued}");
        (string Heading, Func<ValuedPosition, string> Cell)[] columns =
        [
            ("Position", position => position.Name),
            ("Asset", position => position.Name == position.Line.Asset ? "" : position.Line.Asset),
            ("Valuation", ValuationOf),
            ("Units", position => $"{position.Line.Quantity * (position.Line.Multiplier ?? 1):#,0.####}"),
            ("Price", position => $"{position.Price:#,0.####}"),
            ("Currency", position => position.Line.Currency ?? ""),
            ("Rate", position => position.Rate == 1 ? "" : $"{position.Rate:G6}"),
            (book.Unit is null ? "Value" : $"Value in {book.Unit}", position => Wording.Amount(position.Value)),
            ("History", position =>
                position.FirstDate is null ? "" : $"{position.FirstDate:O} to {position.LastDate:O}"),
            ("Missing", position => $"{position.Missing:#,#}"),
            ("Carried", position => $"{position.Carried:#,#}"),
            ("By proxy", position => position.Proxied == 0 ? "" : $"{position.Proxied:N0} ({position.Line.Proxy})"),
        ];
        var shown = Array.FindAll(columns, column => book.Lines.Any(position => column.Cell(position).Length > 0));
        WriteSome(output, [.. shown.Select(column => column.Heading)], book.Lines, position =>
            [.. shown.Select(column => column.Cell(position))]);
    }

    private static string ValuationOf(ValuedPosition position) => position switch
    {
        { IsBalance: true } => "balance",
        { Line.Shift: Shift.Absolute } => $"{OptionText.Name(position.Valuation)}, absolute",
        _ => OptionText.Name(position.Valuation),
    };

    private static void WriteSome<T>(
        TextWriter output, string[] header, IReadOnlyList<T> items, Func<T, string[]> cells)
    {
        output.WriteTable(header, items.Take(MostListed).Select(cells));
        if (items.Count > MostListed)
        {
            output.WriteLine($"  and {items.Count - MostListed:N0} more; --json lists them all.");
        }
    }
}
