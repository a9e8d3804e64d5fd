using EvtCluster.Extremes;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Cells;

/// <summary>
/// Gathers a column of numbers in one pass. Cells such as 1,234 wait until some cell shows the decimal mark.
/// </summary>
internal sealed class NumberColumn(string name, DecimalMark? given)
{
    private readonly List<(int Index, double ByComma)> waiting = [];
    private List<double> values = [];
    private string? firstWaiting;
    private bool waitingHasComma;
    private string markShownBy = "`decimal`";
    private int numbers;
    private int texts;
    private int zeros;
    private int percentages;
    private bool loneCommaOverruledPoints;

    public string Name => name;

    public DecimalMark? Mark { get; private set; } = given;

    /// <summary>Why the column cannot be used, which matters only if it is asked for.</summary>
    public string? Problem { get; private set; }

    public bool IsText => texts > numbers;

    public bool IsEmpty => texts + numbers == 0;

    /// <summary>Some cells have a percent sign and some have none, so they may differ by a factor of 100.</summary>
    public bool MixesPercentages => Problem is null && percentages > 0 && percentages + zeros < numbers;

    /// <summary>The mark on which all the columns that show one agree.</summary>
    public static DecimalMark? Agreed(IEnumerable<NumberColumn> columns) =>
        columns.Where(column => column.Problem is null).Select(column => column.Mark).OfType<DecimalMark>().Distinct()
            .ToList() is [var only]
            ? only
            : null;

    public void Add(Row row, int column)
    {
        var value = row.Stored(column);
        if (double.IsNaN(value) && !(Mark is { } mark && NumberText.TryReadPlain(row[column], mark, out value)))
        {
            value = Read(row[column], row.Number);
        }

        numbers += double.IsNaN(value) ? 0 : 1;
        zeros += value == 0 ? 1 : 0;
        if (Problem is null)
        {
            values.Add(value);
        }
    }

    /// <summary>Hands over the values, NaN where missing; null if the column has a <see cref="Problem"/>.</summary>
    public double[]? Finish(DecimalMark? ofOtherColumns, bool pointIsImplied)
    {
        // One slip such as 12,35 must not turn every 12.345 into twelve thousand.
        if (loneCommaOverruledPoints && pointIsImplied)
        {
            Problem ??=
                $"{firstWaiting}, but {markShownBy} has a decimal comma. Correct that cell, or give `decimal=comma`.";
        }

        if (waiting.Count > 0 && Problem is null)
        {
            if ((ofOtherColumns ?? (pointIsImplied && !waitingHasComma ? DecimalMark.Point : null)) is { } mark)
            {
                Settle(mark);
            }
            else
            {
                Problem = $"{firstWaiting}, whose mark may be for decimals or for thousands. "
                    + "Give `decimal=point` or `decimal=comma`.";
            }
        }

        var finished = Problem is null ? values.ToArray() : null;
        values = [];
        return finished;
    }

    private double Read(ReadOnlySpan<char> text, int row)
    {
        if (!NumberText.TryRead(text, out var readings))
        {
            if (!CellKinds.IsMissing(text))
            {
                texts++;
                Problem ??= $"{Place(text, row)}, which is not a number. "
                    + "Correct the cell, or empty it if the value is missing.";
            }

            return double.NaN;
        }

        percentages += text.Contains('%') && readings.ByPoint != 0 && readings.ByComma != 0 ? 1 : 0;
        if (Mark is { } mark)
        {
            if (double.IsNaN(readings.By(mark)))
            {
                numbers++;
                Problem ??= $"{Place(text, row)}, but {markShownBy} makes the decimal mark a {OptionText.Name(mark)}. "
                    + "Write the column's numbers in one way.";
            }

            return readings.By(mark);
        }

        if (double.IsNaN(readings.ByPoint) || double.IsNaN(readings.ByComma))
        {
            markShownBy = $"{Wording.Quote(text)} in row {row}";
            loneCommaOverruledPoints = waiting.Count > 0 && !waitingHasComma && double.IsNaN(readings.ByPoint)
                && !text.Contains('.');
            return readings.By(Settle(double.IsNaN(readings.ByComma) ? DecimalMark.Point : DecimalMark.Comma));
        }

        if (readings.ByPoint != readings.ByComma && Problem is null)
        {
            waiting.Add((values.Count, readings.ByComma));
            waitingHasComma |= text.Contains(',');
            firstWaiting ??= Place(text, row);
        }

        return readings.ByPoint;
    }

    private DecimalMark Settle(DecimalMark mark)
    {
        if (mark == DecimalMark.Comma)
        {
            waiting.ForEach(cell => values[cell.Index] = cell.ByComma);
        }

        waiting.Clear();
        Mark = mark;
        return mark;
    }

    private string Place(ReadOnlySpan<char> text, int row) =>
        $"Row {row}, column {Wording.Quote(name)}, has {Wording.Quote(text)}";
}
