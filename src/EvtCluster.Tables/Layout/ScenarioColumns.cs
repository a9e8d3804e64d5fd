using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>The columns of a table on its side, which has a row a series and a column a day or scenario.</summary>
/// <param name="First">They run from this column to the header's end.</param>
/// <param name="Form">That of the dates in their headings; null where those count scenarios.</param>
internal sealed record ScenarioColumns(int HeaderIndex, int First, DateForm? Form)
{
    private const int Fewest = 10;
    private const int MostTitles = 10;

    /// <summary>Null where the table stands upright.</summary>
    public static ScenarioColumns? Find(Sample sample, ReadOptions options) =>
        options is { DateColumn: null, HeaderRow: not 0 }
            ? Enumerable.Range(0, Math.Clamp(sample.Rows.Count - 1, 0, MostTitles))
                .Select(index => Under(sample, index)).FirstOrDefault(found => found is not null)
            : null;

    /// <summary>The columns' values in the order of their dates, where they have any.</summary>
    public Arrangement Arrange(Row header, Column[] columns, ReadOptions options)
    {
        if (Form is null)
        {
            return new Arrangement("vectors", null, columns, null);
        }

        var dates = new DateColumn("the header", Form, options);
        for (var column = First; column < header.Width; column++)
        {
            dates.TryAdd(header[column], header.Number);
        }

        var days = dates.Finish();
        var calendar = new Calendar([days]);
        var repeats = calendar.HasRepeats ? "Two columns have the same date" : null;
        return new Arrangement("dates across", calendar.Days, calendar.Spread(columns, calendar.RowsOf(days)), repeats);
    }

    private static ScenarioColumns? Under(Sample sample, int index)
    {
        var (header, below) = (sample.Rows[index], sample.Kinds[index + 1]);
        if (header.Width <= Fewest || below[0] is CellKind.Date or CellKind.Missing)
        {
            return null;
        }

        string[] names = [.. header.Texts()];
        var dated = names.Reverse().TakeWhile(IsDate).Count();
        var first = names.Length - (dated > 0 ? dated : CountingUp(names));
        if (first == 0 || names.Length - first < Fewest)
        {
            return null;
        }

        // Futures' months may head the columns of a table whose rows are days, and numbers may head assets.
        var labels = names[..first];
        var isNamed = below[0] == CellKind.Text && !IsDate(sample.Rows[index + 1][0].ToString());
        var isOnItsSide = dated > 0
            ? isNamed && !labels.Any(Headings.SpeaksOfTime) && !below.Contains(CellKind.Date)
            : Array.Exists(labels, HeadsPositions) || (isNamed && Headings.Mentions(names[first], "SCEN SIM"));
        var form = dated > 0 ? DateForm.Periods : null;
        return isOnItsSide ? new ScenarioColumns(index, first, form) : null;
    }

    private static bool IsDate(string name) =>
        CellKinds.Of(name) is CellKind.Date or CellKind.Text && DateForm.Periods.Read(name).IsDate;

    private static bool HeadsPositions(string name) =>
        !Headings.IsCounter(name) && (Headings.IsPosition(name) || Headings.IsAny(name, "DESK BOOK PORTFOLIO"));

    /// <summary>How many of the last headings are one stem with a number that counts up, such as S1 to S500.</summary>
    private static int CountingUp(string[] names)
    {
        var stem = names[^1].TrimEnd("0123456789".ToCharArray());
        var last = TimeText.Digits(names[^1].AsSpan(stem.Length));
        return stem.Length > 0 && !Headings.IsAny(stem, "S SC SCEN SCENARIO SIM SIMULATION PL PNL")
            ? 0
            : names.Reverse().TakeWhile((name, back) => back <= last && name.StartsWith(stem, StringComparison.Ordinal)
                && TimeText.Digits(name.AsSpan(stem.Length)) == last - back).Count();
    }
}
