using System.Globalization;
using System.Text;
using EvtCluster.Extremes;

namespace EvtCluster.Tables.Tests;

/// <summary>A random table, written by .NET's own formatting in a random locale, layout and encoding.</summary>
internal sealed class RandomFile
{
    private readonly SeededRandom random;

    public RandomFile(int seed)
    {
        random = new SeededRandom(seed);
        Names = [.. new[] { "AA", "BRK B", "Nestlé", "Smith, Jones", "A;B", "3M" }.OrderBy(_ => random.NextUniform())
            .Take(Pick(1, 2, 5))];
        var day = new DateOnly(1960, 1, 1).AddDays(random.NextIndex(30_000));
        Dates = [.. Enumerable.Range(0, Pick(3, 20, 150)).Select(_ => day = day.AddDays(Pick(1, 1, 3)))];
        Values = [
            .. Names.Select((_, column) => Dates.Select((_, row) => column > 0 && row > 0 && random.NextUniform() < 0.1
                ? double.NaN
                : Math.Round(random.NextNormal() * Pick(1, 1e3, 1e6), 2) + 0.0).ToArray())];
        var dateFormat = Pick(
            "yyyy-MM-dd", "dd/MM/yyyy", "M/d/yyyy", "dd.MM.yy", "MMM d, yyyy", "d-MMM-yyyy", "yyyyMMdd", "s");
        DateOrder = dateFormat[0] == 'M' ? "mdy" : "dmy";
        Text = Write(dateFormat);
        Bytes = Pick(Encoding.UTF8, Encoding.Unicode).GetBytes(Pick("", "\uFEFF") + Text);
        Bytes = random.NextUniform() < 0.2 ? Files.Gzip(Bytes) : Bytes;
    }

    public string[] Names { get; }

    public DateOnly[] Dates { get; }

    public double[][] Values { get; }

    public string DateOrder { get; }

    public string Text { get; }

    public byte[] Bytes { get; }

    private T Pick<T>(params T[] choices) => choices[random.NextIndex(choices.Length)];

    private string Write(string dateFormat)
    {
        var (delimiter, missing, quoteAll) =
            (Pick(',', ';', '\t', '|'), Pick("", "NA", "#N/A", "null", "-"), Pick(true, false));
        var locale = new CultureInfo(Pick("en-US", "de-DE", "fr-FR", "de-CH", "sv-SE", "en-IN"));
        var numberFormat = Pick("F2", "N2", "E10", "#,0.00;(#,0.00)", "$#,0.00", "0.00%");
        string Cell(double value) => double.IsNaN(value) ? missing : ((decimal)value).ToString(numberFormat, locale);
        string Date(int row) => Dates[row].ToDateTime(default).ToString(dateFormat, CultureInfo.InvariantCulture);
        string Line(IEnumerable<string> cells) =>
            string.Join(delimiter, cells.Select(cell => quoteAll || cell.Contains(delimiter) ? $"\"{cell}\"" : cell));

        var sorting = Pick<Func<int, double>>(row => row, row => -row, _ => random.NextUniform());
        var rows = Enumerable.Range(0, Dates.Length).OrderBy(sorting);
        IEnumerable<string> lines = random.NextUniform() < 0.25
            ? [Line(["date", "asset", "value"]),
                .. rows.SelectMany(row => Names.Select((name, at) => Line([Date(row), name, Cell(Values[at][row])])))]
            :
            [
                Line([Pick("Date", ""), .. Names]),
                .. rows.Select(row => Line([Date(row), .. Values.Select(column => Cell(column[row]))])),
            ];
        string[] above = Pick<string[]>([], [$"sep={delimiter}"], ["Closing prices", ""]),
            below = Pick<string[]>([], [""], ["", "Source: us"]);
        return string.Join(Pick("\n", "\r\n", "\r"), [.. above, .. lines, .. below]);
    }
}
