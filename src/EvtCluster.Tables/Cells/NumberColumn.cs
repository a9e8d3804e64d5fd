using EvtCluster.Extremes;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Cells;

/// <summary>
/// Gathers a column of numbers in one pass. Cells such as 1,234 wait until some cell shows the decimal mark.
/// </summary>
/// <param name="outlivesFaults">It goes on after a bad cell, as a long table's column holds many assets.</param>
internal sealed class NumberColumn(string name, ReadOptions options, bool outlivesFaults = false)
{
    private const int FaultsDescribed = 20_000;
    private readonly List<(int Index, double ByComma)> waiting = [];

    /// <summary>The cells that had a percent sign, where the others are yet to be divided.</summary>
    private readonly List<int> divided = [];
    private List<double> values = [];
    private string? firstWaiting;
    private bool waitingHasComma;
    private string markShownBy = "`decimal`";
    private int numbers;
    private int texts;
    private int zeros;
    private int percentages;
    private bool loneCommaOverruledPoints;
    private bool isAbandoned;

    public string Name => name;

    public DecimalMark? Mark { get; private set; } = options.DecimalMark;

    /// <summary>Why the column cannot be used as a whole, which matters only if it is asked for.</summary>
    public string? Problem { get; private set; }

    /// <summary>The bad cells that it outlived, by their place, with what is wrong with each.</summary>
    public List<(int Index, string Problem)> Faults { get; } = [];

    public bool IsText => texts > numbers;

    public bool IsEmpty => texts + numbers == 0;

    /// <summary>Some cells have a percent sign and some have none, so they may differ by a factor of 100.</summary>
    public bool MixesPercentages =>
        !isAbandoned && !options.Percent && percentages > 0 && percentages + zeros < numbers;

    /// <summary>The mark on which all the columns that show one agree.</summary>
    public static DecimalMark? Agreed(IEnumerable<NumberColumn> columns) => columns
        .Where(column => !column.isAbandoned).Select(column => column.Mark).OfType<DecimalMark>().Distinct()
        .ToList() is [var only] ? only : null;

    public void Reserve(int rows) => values.EnsureCapacity(isAbandoned ? 0 : rows);

    public void Add(Row row, int column)
    {
        var stored = row.Stored(column);
        if (double.IsNaN(stored))
        {
            Add(row[column], row.Number);
        }
        else
        {
            Keep(stored);
        }
    }

    public void Add(ReadOnlySpan<char> text, int row) =>
        Keep(Mark is { } mark && NumberText.TryReadPlain(text, mark, out var value) ? value : Read(text, row));

    /// <summary>Hands over the values, NaN where missing or at fault; null if they were given up.</summary>
    public double[]? Finish(DecimalMark? ofOtherColumns, bool pointIsImplied)
    {
        // One slip such as 12,35 must not turn every 12.345 into twelve thousand.
        if (loneCommaOverruledPoints && pointIsImplied)
        {
            Abandon(
                $"{firstWaiting}, but {markShownBy} has a decimal comma. Correct that cell, or give `decimal=comma`.");
        }

        if (waiting.Count > 0 && !isAbandoned)
        {
            if ((ofOtherColumns ?? (pointIsImplied && !waitingHasComma ? DecimalMark.Point : null)) is { } mark)
            {
                Settle(mark);
            }
            else
            {
                Abandon($"{firstWaiting}, whose mark may be for decimals or for thousands. "
                    + "Give `decimal=point` or `decimal=comma`.");
            }
        }

        var finished = isAbandoned ? null : Adjusted([.. values]);
        values = [];
        return finished;
    }

    private void Keep(double value)
    {
        numbers += double.IsNaN(value) ? 0 : 1;
        zeros += value == 0 ? 1 : 0;
        if (!isAbandoned)
        {
            values.Add(value);
        }
    }

    private double[] Adjusted(double[] finished)
    {
        foreach (var code in options.Missing)
        {
            if (NumberText.TryRead(code, out var readings))
            {
                finished.AsSpan().Replace(readings.ByPoint, double.NaN);
            }
        }

        if (options.Percent)
        {
            var asRead = divided.ConvertAll(index => (Index: index, Value: finished[index]));
            finished = Array.ConvertAll(finished, NumberText.Hundredth);
            asRead.ForEach(cell => finished[cell.Index] = cell.Value);
        }

        return finished;
    }

    private double Read(ReadOnlySpan<char> text, int row)
    {
        if (options.Missing.Count > 0 && IsDeclaredMissing(text))
        {
            return double.NaN;
        }

        if (!NumberText.TryRead(text, out var readings))
        {
            if (!CellKinds.IsMissing(text))
            {
                texts++;
                Fault(text, row, "which is not a number. Correct the cell, empty it, or list it in `missing`.");
            }

            return double.NaN;
        }

        if (text.Contains('%') && readings.ByPoint != 0 && readings.ByComma != 0)
        {
            percentages++;
            if (options.Percent)
            {
                divided.Add(values.Count);
            }
        }

        return Mark is { } mark ? ByKnownMark(readings, mark, text, row) : ByOpenMark(readings, text, row);
    }

    private bool IsDeclaredMissing(ReadOnlySpan<char> text)
    {
        foreach (var code in options.Missing)
        {
            if (text.TrimEnd("% ").Equals(code, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private double ByKnownMark(NumberReadings readings, DecimalMark mark, ReadOnlySpan<char> text, int row)
    {
        if (double.IsNaN(readings.By(mark)))
        {
            numbers++;
            Fault(
                text,
                row,
                $"but {markShownBy} makes the decimal mark a {OptionText.Name(mark)}. "
                + "Write the column's numbers in one way.");
        }

        return readings.By(mark);
    }

    private double ByOpenMark(NumberReadings readings, ReadOnlySpan<char> text, int row)
    {
        if (double.IsNaN(readings.ByPoint) || double.IsNaN(readings.ByComma))
        {
            markShownBy = $"{Wording.Quote(text)} in row {row}";
            loneCommaOverruledPoints =
                waiting.Count > 0 && !waitingHasComma && double.IsNaN(readings.ByPoint) && !text.Contains('.');
            return readings.By(Settle(double.IsNaN(readings.ByComma) ? DecimalMark.Point : DecimalMark.Comma));
        }

        if (readings.ByPoint != readings.ByComma && !isAbandoned)
        {
            waiting.Add((values.Count, readings.ByComma));
            waitingHasComma |= text.Contains(',');
            firstWaiting ??= Place(text, row);
        }

        return readings.ByPoint;
    }

    private void Fault(ReadOnlySpan<char> text, int row, string problem)
    {
        if (isAbandoned)
        {
            return;
        }

        var described = Faults.Count < FaultsDescribed ? $"{Place(text, row)}, {problem}" : Faults[^1].Problem;
        Problem ??= described;
        isAbandoned = !outlivesFaults;
        Faults.Add((values.Count, described));
    }

    private void Abandon(string problem)
    {
        Problem = isAbandoned ? Problem : problem;
        isAbandoned = true;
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
