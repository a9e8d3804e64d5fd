using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Tables;

namespace EvtCluster.Server.Pages;

/// <summary>How an uploaded file was read.</summary>
internal static class TablePreview
{
    private const int MostColumns = 12;

    public static Html Of(Table table, ValueKind kind)
    {
        var read = table.Description;
        // Columns with something to say come first, since only some are listed.
        var columns = read.Columns.OrderBy(column => column.Problem is null).ThenBy(column => column.Missing == 0)
            .Take(MostColumns);
        return Html.Join(
            Figures.Tiles(
                (
                    "Assets",
                    Figures.Plain(table.Assets.Count),
                    $"{read.Columns.Count - table.Assets.Count} other column(s) left out"),
                ("Rows", Figures.Plain(read.Rows), read.FirstDate is null
                    ? "without dates"
                    : $"{read.FirstDate:O} to {read.LastDate:O}"),
                (
                    "Missing values",
                    Figures.Plain(read.Columns.Sum(column => (double)column.Missing)),
                    "never filled in"),
                (
                    "Dropped rows",
                    Figures.Plain(read.Files.Sum(file => file.TitleRows + file.NoteRows)),
                    "titles and notes")),
            Figures.Warnings(table.Check(kind)),
            Figures.Facts(read.Files[0].Facts()),
            Figures.Table(
                [read.FirstDate is null ? "Row" : "Date", .. read.PreviewAssets],
                read.Preview.Select(
                    row =>
                        (string[])
                        [
                            row.Date is null ? $"{row.Row}" : $"{row.Date:O}", .. row.Values.Select(CsvText.Cell),
                        ]),
                "The first and last rows"),
            Parts.Words(
                ["Column", "Values", "Missing", "Least", "Greatest", "Left out because"],
                columns.Select(column => new[]
                {
                    column.Name,
                    Figures.Plain(column.Values),
                    Figures.Plain(column.Missing),
                    CsvText.Cell(column.Minimum),
                    CsvText.Cell(column.Maximum), column.Problem,
                }.Select(Html.Text)),
                read.Columns.Count > MostColumns ? $"{MostColumns} of the {read.Columns.Count} columns" : "Columns"));
    }
}
