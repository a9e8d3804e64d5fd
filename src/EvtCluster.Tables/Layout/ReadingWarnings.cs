using System.Globalization;
using System.Text;
using EvtCluster.Extremes;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>A title or a note, as much of it as a warning shows.</summary>
internal sealed record SkippedRow(int Number, string Text)
{
    public static SkippedRow Of(Row row) => new(row.Number, Wording.Quote(string.Join(' ', row.Texts()).Trim()));
}

/// <summary>Says what the reader left out or assumed, wherever that might have been data.</summary>
internal static class ReadingWarnings
{
    public static IEnumerable<Warning> Of(
        Sheet sheet, Header header, Body body, Arrangement arranged, ReadOptions options)
    {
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

        if (body.ShortRows.Count > 0)
        {
            yield return new(
                "short-rows",
                $"The last cells of {Wording.Count(body.ShortRows.Count, "row")} "
                + $"({Numbers(body.ShortRows)}) are absent "
                + "and count as missing. Check that no cell was lost further left.");
        }

        if (body.Columns.Where(column => column.MixesPercentages).Select(column => column.Name)
            .ToList() is [_, ..] mixed)
        {
            yield return new(
                "mixed-percentages",
                $"Only some cells of {Wording.Names(mixed)} have a percent sign; only those were divided by 100.");
        }

        if (body.Dates is { } dates && options.TimeZone is null
            && (sheet.UtcColumns.Contains(dates.Name) || (dates.MayBeUtc && SpillsIntoWeekend(arranged.Days!))))
        {
            yield return new(
                "utc-dates",
                "The times seem to be in UTC, and their UTC dates are used. If the market's own dates differ, give its "
                + "zone, such as `time-zone=America/New_York`.");
        }

        if (body.Dates is { HasShortYears: true })
        {
            yield return new("two-digit-years", "Years of two digits were read as 1950 to 2049.");
        }

        var startsWithWords = body.Counter is null && arranged.Columns is [{ IsText: true, IsEmpty: false }, ..];
        if (body.Dates is null && options.DateColumn is null && (startsWithWords || body.Roles.Axis.IsInDoubt))
        {
            var heading = Wording.Quote(startsWithWords ? arranged.Columns[0].Name : header.NameOf(0));
            yield return new(
                "no-dates",
                $"Column {heading} holds no dates that can be read, so the rows count as oldest first. If they are "
                + "not, sort them; if they are, `date-column=none` says so.");
        }
    }

    public static Warning[] From(string source, IEnumerable<Warning> warnings) =>
        [.. warnings.Select(warning => warning with { Message = $"{source}: {warning.Message}" })];

    public static Warning? Encoding(Sheet sheet, IEnumerable<string> names) =>
        sheet.EncodingIsAssumed && names.FirstOrDefault(name => !Ascii.IsValid(name)) is { } example
            ? new(
                "encoding-assumed",
                $"The text is not Unicode and was read as Windows-1252. "
                + $"If {Wording.Quote(example)} is wrong, give `encoding`.")
            : null;

    public static Warning? Skipped(IReadOnlyList<SkippedRow> rows) => rows.Count == 0 ? null : new(
        "rows-skipped",
        $"Skipped {Wording.Count(rows.Count, "row")} of titles or notes ({Numbers(rows.Select(row => row.Number))}), "
        + $"such as {rows[0].Text}.");

    public static Warning? EmptyRows(int count) =>
        count == 0 ? null : new("missing-values", $"Left out {Wording.Count(count, "row")} without a value.");

    // A five-day week that UTC has moved by a day has one day of the weekend, and lacks its Monday or its Friday.
    private static bool SpillsIntoWeekend(int[] days)
    {
        var counts = days.Distinct().CountBy(day => DateOnly.FromDayNumber(day).DayOfWeek).ToDictionary();
        var (saturdays, sundays) =
            (counts.GetValueOrDefault(DayOfWeek.Saturday), counts.GetValueOrDefault(DayOfWeek.Sunday));
        return counts.Count >= 5 && Math.Min(saturdays, sundays) == 0 && Math.Max(saturdays, sundays) > 0;
    }

    private static string Numbers(IEnumerable<int> rows) =>
        Wording.List(rows.Select(row => row.ToString(CultureInfo.InvariantCulture)));
}
