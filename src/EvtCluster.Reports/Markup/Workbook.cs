using ClosedXML.Excel;

namespace EvtCluster.Reports;

/// <summary>One worksheet: its tables, one below the other.</summary>
/// <param name="Name">Ours and not a user's, since a spreadsheet allows few characters there.</param>
public sealed record Sheet(string Name, params IReadOnlyList<FigureTable> Tables);

/// <summary>
/// Writes tables as an Excel workbook: numbers as numbers, dates as dates, and text never as a formula.
/// </summary>
public static class Workbook
{
    public const string MediaType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private const int LongestText = 32_000;
    private const int WidestColumn = 60;

    /// <summary>Tables without rows are left out, and so are sheets without tables.</summary>
    public static byte[] Write(IEnumerable<Sheet> sheets)
    {
        using var workbook = new XLWorkbook();
        foreach (var sheet in sheets)
        {
            FigureTable[] tables = [.. sheet.Tables.Where(table => table.Rows.Count > 0)];
            if (tables.Length > 0)
            {
                Fill(workbook.AddWorksheet(sheet.Name), tables);
            }
        }

        using var file = new MemoryStream();
        workbook.SaveAs(file);
        return file.ToArray();
    }

    private static void Fill(IXLWorksheet sheet, FigureTable[] tables)
    {
        var row = 1;
        foreach (var table in tables)
        {
            Put(sheet.Cell(row++, 1), table.Title).Style.Font.SetBold().Font.SetFontSize(12);
            foreach (var (column, name) in table.Header.Index())
            {
                Put(sheet.Cell(row, column + 1), name).Style.Font.SetBold()
                    .Border.SetBottomBorder(XLBorderStyleValues.Thin);
            }

            foreach (var entries in table.Rows)
            {
                row++;
                foreach (var (column, entry) in entries.Index())
                {
                    Put(sheet.Cell(row, column + 1), entry);
                }
            }

            if (table.Note is { } note)
            {
                Put(sheet.Cell(++row, 1), note).Style.Font.SetItalic();
            }

            row += 2;
        }

        SetWidths(sheet, tables);
    }

    // By the count of letters: measuring text needs fonts, which a server may not have.
    private static void SetWidths(IXLWorksheet sheet, FigureTable[] tables)
    {
        var lines = tables.Select(table => table.ToText()).SelectMany(table => table.Rows.Append(table.Header));
        foreach (var column in lines.SelectMany(line => line.Index()).GroupBy(text => text.Index))
        {
            sheet.Column(column.Key + 1).Width = Math.Min(WidestColumn, column.Max(text => text.Item.Length) + 3);
        }
    }

    private static IXLCell Put(IXLCell place, Entry entry)
    {
        if (entry.Number is { } number)
        {
            place.SetValue(number).Style.NumberFormat.Format = entry.Format;
        }
        else if (entry.Date is { Year: >= 1901 } date)
        {
            place.SetValue(date.ToDateTime(TimeOnly.MinValue)).Style.NumberFormat.Format = "yyyy-mm-dd";
        }
        else if (entry.Text != Entry.None.Text)
        {
            // The apostrophe is not stored in the text. It marks it as such, even for someone who edits it later.
            place.SetValue("'" + string.Concat(entry.Text.Take(LongestText)));
        }

        return place;
    }
}
