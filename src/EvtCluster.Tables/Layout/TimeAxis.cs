using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>The columns that place a table's rows in time, and so are no assets.</summary>
internal sealed record TimeAxis
{
    /// <summary>The column of dates, or those of the year, the month and perhaps the day. Empty if undated.</summary>
    public int[] Date { get; init; } = [];

    public DateForm Form { get; init; } = DateForm.Text;

    public int? TimeOfDay { get; init; }

    /// <summary>A column of years or scenarios, which orders the rows of an undated table.</summary>
    public int? Counter { get; init; }

    /// <summary>Row labels, and dates that are not used.</summary>
    public int[] Ignored { get; init; } = [];

    /// <summary>The first column looks like time, but the rows' order could not be read from it.</summary>
    public bool IsInDoubt { get; init; }

    public bool Contains(int column) =>
        Date.Contains(column) || column == TimeOfDay || column == Counter || Ignored.Contains(column);

    /// <summary>A row's date as one text.</summary>
    public ReadOnlySpan<char> DateIn(Row row) => Date switch
    {
        [var only] => row[only],
        [var year, var month] => $"{row[year].ToString().PadLeft(4, '0')}-{row[month]}-1",
        _ => $"{row[Date[0]].ToString().PadLeft(4, '0')}-{row[Date[1]]}-{row[Date[2]]}",
    };
}
