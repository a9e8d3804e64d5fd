using System.Globalization;

namespace EvtCluster.Tables.Formats;

/// <summary>One row of any format. A source refills the same instance, so a row that is kept must be copied.</summary>
internal sealed class Row
{
    private char[] letters = new char[64];
    private int[] ends = new int[8];
    private double[] numbers = new double[8];

    /// <summary>The line or worksheet row, from 1, as the user's editor shows it.</summary>
    public int Number { get; private set; }

    public int Count { get; private set; }

    /// <summary>The count without the empty cells at the end.</summary>
    public int Width { get; private set; }

    public bool IsBlank => Width == 0;

    /// <summary>A cell's trimmed text; empty past the row's end.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            if (column >= Count)
            {
                return default;
            }

            return double.IsNaN(numbers[column])
                ? letters.AsSpan(Start(column)..ends[column])
                : numbers[column].ToString(CultureInfo.InvariantCulture);
        }
    }

    public bool IsComment => double.IsNaN(Stored(0)) && this[0] is ['#'] or ['#', ' ', ..];

    /// <summary>The characters in all its cells.</summary>
    public int Length => Start(Count);

    /// <summary>The value of a cell that the format itself stores as a number, else NaN.</summary>
    public double Stored(int column) => column < Count ? numbers[column] : double.NaN;

    public IEnumerable<string> Texts() => Enumerable.Range(0, Width).Select(column => this[column].ToString());

    public void Begin(int number) => (Number, Count, Width) = (number, 0, 0);

    public void Add(ReadOnlySpan<char> text) => Add(text.Trim(), double.NaN);

    public void Add(double number) =>
        Add(double.IsInfinity(number) ? "Inf" : "", double.IsFinite(number) ? number : double.NaN);

    public Row Copy() => new()
    {
        letters = letters[..Start(Count)],
        ends = ends[..Count],
        numbers = numbers[..Count],
        Number = Number,
        Count = Count,
        Width = Width,
    };

    private int Start(int column) => column == 0 ? 0 : ends[column - 1];

    private void Add(ReadOnlySpan<char> text, double number)
    {
        var start = Start(Count);
        if (start + text.Length > letters.Length)
        {
            Array.Resize(ref letters, 2 * (start + text.Length));
        }

        if (Count == ends.Length)
        {
            Array.Resize(ref ends, 2 * Count);
            Array.Resize(ref numbers, 2 * Count);
        }

        text.CopyTo(letters.AsSpan(start));
        ends[Count] = start + text.Length;
        numbers[Count++] = number;
        if (!text.IsEmpty || !double.IsNaN(number))
        {
            Width = Count;
        }
    }
}
