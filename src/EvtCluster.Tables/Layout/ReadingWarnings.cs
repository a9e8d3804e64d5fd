using System.Globalization;
using System.Text;
using EvtCluster.Extremes;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>Says what the reader left out or assumed, wherever that might have been data.</summary>
internal static class ReadingWarnings
{
    public static IEnumerable<Warning> Of(
        Sheet sheet, Header header, List<Row> titles, Body body, Arrangement arranged, int emptyRows,
        ReadOptions options)
    {
        if (Encoding(sheet, arranged.Columns.Select(column => column.Name)) is { } encoding)
        {
            yield return encoding;
        }

        if (header.Row is null && options.HeaderRow is null)
        {
            yield return new(
                "no-header",
                $"No header was found, so row {body.RowNumbers[0]} is data. "
                + "If it names the columns, give `header-row`.");
        }

        if (header.IsShifted)
        {
            yield return new(
                "row-names",
                "The header is one cell short, so the first column was taken for row names, as R writes them.");
        }

        if (Skipped([.. titles, .. body.Notes]) is { } skipped)
        {
            yield return skipped;
        }

        if (body.ShortRows.Count > 0)
        {
            yield return new(
                "short-rows",
                $"The last cells of {Wording.Count(body.ShortRows.Count, "row")} ({Numbers(body.ShortRows)}) are "
                + "absent and count as missing. Check that no cell was lost further left.");
        }

        if (body.Columns.Where(column => column.MixesPercentages).Select(column => column.Name)
            .ToList() is [_, ..] mixed)
        {
            yield return new(
                "mixed-percentages",
                $"Only some cells of {Wording.Names(mixed)} have a percent sign; only those were divided by 100.");
        }

        // In a lone column a blank line is an empty cell.
        emptyRows += header.Names.Length == 1
            ? body.RowNumbers[^1] - body.RowNumbers[0] + 1 - body.RowNumbers.Count
            : 0;
        if (emptyRows > 0)
        {
            yield return new("missing-values", $"Left out {Wording.Count(emptyRows, "row")} without a value.");
        }

        if (body.Dates is { } dates && sheet.UtcColumns.Contains(dates.Name))
        {
            yield return new(
                "utc-dates",
                "The times are stored in UTC and their UTC dates are used. Store plain dates if those differ.");
        }

        if (body.Dates is { HasShortYears: true })
        {
            yield return new("two-digit-years", "Years of two digits were read as 1950 to 2049.");
        }

        if (body.Dates is null && options.DateColumn is null
            && arranged.Columns is [{ IsText: true, IsEmpty: false } labels, ..])
        {
            yield return new(
                "no-dates",
                $"Column {Wording.Quote(labels.Name)} holds no dates that can be read, so the "
                + "rows count as oldest first.");
        }
    }

    public static Warning[] From(string source, IEnumerable<Warning> warnings) =>
        [.. warnings.Select(warning => warning with { Message = $"{source}: {warning.Message}" })];

    public static Warning? Encoding(Sheet sheet, IEnumerable<string> names) =>
        sheet.EncodingIsAssumed && names.FirstOrDefault(name => !Ascii.IsValid(name)) is { } example
            ? new("encoding-assumed",
                $"The text is not Unicode and was read as Windows-1252. "
                + $"If {Wording.Quote(example)} is wrong, give `encoding`.")
            : null;

    public static Warning? Skipped(List<Row> rows) => rows.Count == 0 ? null : new("rows-skipped",
        $"Skipped {Wording.Count(rows.Count, "row")} of titles or notes ({Numbers(rows.Select(row => row.Number))}), "
        + $"such as {Wording.Quote(string.Join(' ', rows[0].Texts()).Trim())}.");

    private static string Numbers(IEnumerable<int> rows) =>
        Wording.List(rows.Select(row => row.ToString(CultureInfo.InvariantCulture)));
}
