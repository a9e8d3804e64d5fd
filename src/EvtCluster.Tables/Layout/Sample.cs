using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>A sheet's first rows that are not blank, and the kind of cell that prevails in each column.</summary>
internal sealed class Sample
{
    private const int MostRows = 120;
    private const int MostCells = 200_000;
    private readonly IEnumerator<Row> rest;

    public Sample(IEnumerator<Row> rows, int headerRow)
    {
        rest = rows;
        var kept = new List<Row>();
        for (var cells = 0; kept.Count < MostRows && cells < MostCells && rows.MoveNext();)
        {
            if (!rows.Current.IsBlank && rows.Current.Number >= headerRow)
            {
                kept.Add(rows.Current.Copy());
                cells += rows.Current.Count;
            }
        }

        Rows = kept;
        Kinds =
        [
            .. kept.Select(row => Enumerable.Range(0, row.Width).Select(column => CellKinds.Of(row, column)).ToArray()),
        ];
        var withValues = Kinds.Where(kinds => Array.Exists(kinds, kind => kind.IsValue())).ToList();
        if (withValues.Count == 0)
        {
            throw new InputException(kept.Count < 2
                ? "The file has no rows of numbers. Give one with a column of numbers."
                : $"No row holds a number: "
                    + $"row {kept[1].Number} has {Wording.Quote(string.Join(' ', kept[1].Texts()))}. "
                    + "Give a table of numbers, separated by commas, semicolons, tabs or bars (`delimiter`).");
        }

        Prevailing = [.. Enumerable.Range(0, withValues.Max(kinds => kinds.Length))
            .Select(column => Commonest(withValues, column))];
    }

    public IReadOnlyList<Row> Rows { get; }

    public IReadOnlyList<CellKind[]> Kinds { get; }

    public CellKind[] Prevailing { get; }

    public CellKind KindOf(int column) => column < Prevailing.Length ? Prevailing[column] : CellKind.Missing;

    /// <summary>The first row from <paramref name="index"/> on that is more than words.</summary>
    public int FirstWithValue(int index) =>
        index + Kinds.Skip(index)
            .TakeWhile(kinds => kinds.Contains(CellKind.Text) && !Array.Exists(kinds, kind => kind.IsValue())).Count();

    /// <summary>
    /// The sheet's rows that are not blank, from the sample's row at <paramref name="index"/> to the end.
    /// </summary>
    public IEnumerable<Row> From(int index)
    {
        foreach (var row in Rows.Skip(index))
        {
            yield return row;
        }

        while (rest.MoveNext())
        {
            if (!rest.Current.IsBlank)
            {
                yield return rest.Current;
            }
        }
    }

    private static CellKind Commonest(List<CellKind[]> rows, int column)
    {
        Span<int> counts = stackalloc int[4];
        foreach (var kinds in rows)
        {
            counts[(int)(column < kinds.Length ? kinds[column] : CellKind.Missing)]++;
        }

        var (numbers, dates, texts) =
            (counts[(int)CellKind.Number], counts[(int)CellKind.Date], counts[(int)CellKind.Text]);
        return numbers + dates + texts == 0 ? CellKind.Missing
            : dates >= Math.Max(numbers, texts) ? CellKind.Date
            : numbers >= texts ? CellKind.Number
            : CellKind.Text;
    }
}
