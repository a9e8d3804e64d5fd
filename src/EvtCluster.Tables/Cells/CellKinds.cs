using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Cells;

internal enum CellKind { Missing, Number, Date, Text }

internal static class CellKinds
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks = new HashSet<string>(
        "NA|N/A|N.A.|ND|NaN|NaT|<NA>|#N/A|#NA|#N/A N/A|#NV|null|None|\\N|.|..|...|:|-|--|---|–|—|−".Split('|'),
        StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool IsMissing(ReadOnlySpan<char> text) => text.IsEmpty || MissingMarks.Contains(text);

    public static bool IsValue(this CellKind kind) => kind is CellKind.Number or CellKind.Date;

    public static CellKind Of(Row row, int column) =>
        double.IsNaN(row.Stored(column)) ? Of(row[column]) : CellKind.Number;

    public static CellKind Of(ReadOnlySpan<char> text) => text switch
    {
        _ when NumberText.TryRead(text, out _) => CellKind.Number,
        _ when IsMissing(text) => CellKind.Missing,
        _ when DateText.TryRead(text, out _) => CellKind.Date,
        _ => CellKind.Text,
    };

    public static bool HasNumber(Row row) => Has(row, CellKind.Number);

    public static bool Has(Row row, CellKind kind)
    {
        for (var column = 0; column < row.Width; column++)
        {
            if (Of(row, column) == kind)
            {
                return true;
            }
        }

        return false;
    }
}
