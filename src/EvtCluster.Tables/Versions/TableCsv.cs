using EvtCluster.Extremes;

namespace EvtCluster.Tables.Versions;

/// <summary>Writes a table's dates and usable columns as CSV, with every digit of each number.</summary>
internal static class TableCsv
{
    public static IEnumerable<string> Lines(Table table)
    {
        string[] lead = table.Dates is null ? [] : ["date"];
        yield return string.Join(',', [.. lead, .. table.Assets.Select(CsvText.Cell)]);
        for (var row = 0; row < table.RowCount; row++)
        {
            var cells = string.Join(',', table.Usable.Select(column => CsvText.Cell(column.Values![row])));
            yield return table.Dates is { } dates ? Wording.Of($"{dates[row]:O},{cells}") : cells;
        }
    }
}
