using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>
/// Keeps reading within the limit on values. Once a table proves large, the rest of its rows are counted before any
/// more memory is taken, so that a small file that unpacks to too much is refused at the cost of a small one.
/// </summary>
internal sealed class ValueBudget(Sheet sheet, Body[] bodies, ReadOptions options)
{
    // A row's date and number take about as much as this many values.
    private const int RowOverhead = 3;

    // Lines that may be notes and not data.
    private const int FewNotes = 10;

    private readonly int width =
        bodies.Sum(body => body.Columns.Length - (body.Assets is null && body.Labels.Length > 0 ? 1 : 0));
    private long rows;
    private bool isCounted;

    public void Spend(Row row)
    {
        var limits = options.Limits;
        rows = bodies.Length == 1 ? bodies[0].RowNumbers.Count : rows + 1;
        limits.CheckValues(rows * width);
        if (isCounted || rows * (width + RowOverhead) < Math.Min(limits.HeldBeforeCounting, limits.Values / 8))
        {
            return;
        }

        isCounted = true;
        var most = Math.Min(limits.Rows, limits.Values / Math.Max(1, width));
        var firstRow = bodies[0].RowNumbers is [var first, ..] ? first : row.Number;
        if (sheet.CountRows?.Invoke(firstRow + most + FewNotes) is not { } all)
        {
            return;
        }

        var data = Math.Max(rows, all - firstRow - FewNotes);
        limits.CheckValues(data * width);
        limits.CheckRows(data);
        if (options is { Where: [], Table: null })
        {
            bodies.SelectMany(body => body.Columns).ToList().ForEach(column => column.Reserve((int)all));
        }
    }
}
