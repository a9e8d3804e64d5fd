using EvtCluster.Extremes;
using EvtCluster.Grains.Datasets;
using EvtCluster.Reports;

namespace EvtCluster.Server.Pages;

/// <summary>What an edit would do to a dataset, in the same words and tables for the page and the terminal.</summary>
internal static class DatasetPreviewView
{
    private const int MostNamed = 8;

    public static Html Of(DatasetPreview preview) => Html.Join(
        Page.Paragraph(Summary(preview)),
        Figures.Warnings(NewWarnings(preview)),
        Html.Join(Tables(preview).Select(table => table.ToHtml())));

    /// <summary>Such as of a price that leaps from the stored ones, which the file alone would not show.</summary>
    public static Warning[] NewWarnings(DatasetPreview preview) =>
        [.. preview.After?.Warnings.Except(preview.Before.Warnings) ?? []];

    public static string Summary(DatasetPreview preview)
    {
        var before = preview.Before;
        if (preview.After is not { } after)
        {
            return $"Nothing would change: version {before.Number} holds this already.";
        }

        var rows = after.Rows == before.Rows ? "as before" : $"where there are {before.Rows:N0}";
        var values = after.Values == before.Values ? "" : $" of {after.Values} in place of {before.Values}";
        var changed = preview.Changed.Count == 0 ? "No stored value" : $"{preview.Changed.Count:N0} stored value(s)";
        return $"Version {after.Number} would have {after.Rows:N0} row(s){values}, {rows}. {changed} would change, and "
            + $"{preview.Portfolios.Length:N0} portfolio(s) would refit. Version {before.Number} is kept.";
    }

    public static IEnumerable<FigureTable> Tables(DatasetPreview preview)
    {
        var (count, _, values) = preview.Changed;
        if (count == 0)
        {
            yield break;
        }

        var title = count > values.Length ? $"The first {values.Length} values" : "The values";
        yield return new(
            $"{title} that would change",
            ["Asset", values[0].Date is null ? "Row" : "Date", "Stored", "Would be"],
            [.. values.Select(Row)]);
        if (preview.Portfolios.Length > 0)
        {
            yield return new(
                "The portfolios that would refit",
                ["Portfolio", "Changed assets that it uses"],
                [.. preview.Portfolios.Select(Row)])
            {
                IsWords = true,
            };
        }
    }

    // Values have all their digits, since a correction may touch only the last.
    private static Entry[] Row(ValueChange change) =>
    [
        change.Asset,
        change.Date is null ? Entry.Plain(change.Row) : Entry.Day(change.Date),
        change.Old is null ? "none" : CsvText.Cell(change.Old),
        change.New is null ? "none" : CsvText.Cell(change.New),
    ];

    private static Entry[] Row(TouchedPortfolio portfolio) =>
    [
        portfolio.Name,
        portfolio.Assets.Length switch
        {
            0 => "none",
            > MostNamed =>
                $"{string.Join(", ", portfolio.Assets[..MostNamed])} and {portfolio.Assets.Length - MostNamed} more",
            _ => string.Join(", ", portfolio.Assets),
        },
    ];
}
