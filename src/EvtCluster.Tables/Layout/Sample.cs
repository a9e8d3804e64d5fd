using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>A sheet's first rows that are not blank, and the kind of cell that prevails in each column.</summary>
internal sealed class Sample
{
    private const int MostRows = 120;
    private const int MostWithComments = 1000;
    private const int MostCells = 200_000;
    private const int MostLetters = 8 << 20;
    private readonly IEnumerator<Row> rest;

    public Sample(IEnumerator<Row> rows, int headerRow)
    {
        rest = rows;
        var kept = new List<Row>();
        var (counted, cells, letters) = (0, 0, 0);
        while (counted < MostRows && kept.Count < MostWithComments && cells < MostCells && letters < MostLetters
            && rows.MoveNext())
        {
            if (!rows.Current.IsBlank && rows.Current.Number >= headerRow)
            {
                kept.Add(rows.Current.Copy());
                counted += rows.Current.IsComment ? 0 : 1;
                (cells, letters) = (cells + rows.Current.Count, letters + rows.Current.Length);
            }
        }

        Rows = kept;
        Kinds = kept.ConvertAll(row =>
            Enumerable.Range(0, row.Width).Select(column => CellKinds.Of(row, column)).ToArray());
        var withValues = Kinds
            .Where((kinds, index) => !kept[index].IsComment && Array.Exists(kinds, kind => kind.IsValue())).ToList();
        var width = withValues.Select(kinds => kinds.Length).DefaultIfEmpty().Max();
        Prevailing = [.. Enumerable.Range(0, width).Select(column => Commonest(withValues, column))];
    }

    public IReadOnlyList<Row> Rows { get; }

    public IReadOnlyList<CellKind[]> Kinds { get; }

    public CellKind[] Prevailing { get; }

    public CellKind KindOf(int column) => column < Prevailing.Length ? Prevailing[column] : CellKind.Missing;

    /// <exception cref="InputException">No row holds a number or a date.</exception>
    public Sample RequireValues() => Prevailing.Length > 0 ? this : throw new InputException(Rows switch
    {
        [_, var second, ..] =>
            $"No row holds a number: row {second.Number} has {Wording.Quote(string.Join(' ', second.Texts()))}. "
            + "Give a table of numbers, separated by commas, semicolons, tabs, bars or spaces (`delimiter`).",
        _ => "The file has no rows of numbers. Give one with a column of numbers.",
    });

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
        return Math.Max(dates, Math.Max(numbers, texts)) switch
        {
            0 => CellKind.Missing,
            var most when most == dates => CellKind.Date,
            var most when most == numbers => CellKind.Number,
            _ => CellKind.Text,
        };
    }
}
