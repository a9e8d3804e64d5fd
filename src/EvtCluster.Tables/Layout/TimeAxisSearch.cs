using System.Globalization;
using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>Finds a table's <see cref="TimeAxis"/> from its header and its first rows.</summary>
internal sealed class TimeAxisSearch
{
    private const int FewestToJudge = 10;
    private readonly Sample sample;
    private readonly Header header;
    private readonly List<Row> rows;
    private readonly int[] columns;

    public TimeAxisSearch(Sample sample, Header header)
    {
        (this.sample, this.header) = (sample, header);
        rows = [.. sample.Rows.Skip(header.FirstData)
            .Where(row => CellKinds.HasNumber(row) || CellKinds.Has(row, CellKind.Date))];
        columns = [.. Enumerable.Range(0, header.Names.Length)];
        Dated = [.. columns.Where(column => sample.KindOf(column) == CellKind.Date || HoldsCodedDates(column))];
        if (Dated.Length == 0 && !header.Names.Any(Headings.IsDate) && RunsLikeDates(0))
        {
            // Series side by side, with their tickers over dates that are numbers.
            var form = DateForm.Of(rows, 0) ?? DateForm.Text;
            Dated = Array.FindAll(columns, column => column == 0 || (rows.Count >= FewestToJudge
                && form.ReadOwn(rows[0][column]).IsDate && RunsLikeDates(column)));
        }
    }

    /// <summary>Every column that holds dates.</summary>
    public int[] Dated { get; }

    /// <param name="given">The name of the column of dates, or "none".</param>
    public TimeAxis Find(string? given) => given switch
    {
        null => FindDates() ?? FindOrder(),
        _ when ColumnRoles.IsNone(given) => new TimeAxis { Ignored = RowLabels() },
        _ => On(header.Find(given, "`date-column`")),
    };

    /// <summary>The axis whose dates are in this column.</summary>
    public TimeAxis On(int date) => new()
    {
        Date = [date],
        Form = FormOf(date) ?? DateForm.Text,
        TimeOfDay = TimesBeside(date),
        Ignored = [.. RowLabels(), .. Dated.Where(column => sample.KindOf(column) == CellKind.Number)],
    };

    private bool HoldsCodedDates(int column) => header.Names[column] switch
    {
        _ when columns.Length == 1 => false,
        "t" or "ts" => RunsLikeDates(column),
        var heading => Headings.SpeaksOfTime(heading) && DateForm.Of(rows, column) is { } form && !HoldsTimes(column)
            && (form != DateForm.Serial || Headings.MayBeDate(heading)),
    };

    private DateForm? FormOf(int column) => DateForm.Of(rows, column)
        ?? (rows.TrueForAll(row => DateForm.Years.ReadOwn(row[column]).IsDate && row[column].Length >= 3)
            ? DateForm.Years
            : null);

    private int? TimesBeside(int date) =>
        columns.Where(column => column != date && HoldsTimes(column)).Cast<int?>().FirstOrDefault();

    // 160000 is a time only beside a date, and under a heading that says so.
    private bool HoldsTimes(int column) => rows.Count > 0 && sample.KindOf(column) switch
    {
        CellKind.Text =>
            2 * rows.Count(row => row[column].Contains(':') && TimeText.Read(row[column]) is not null) > rows.Count,
        CellKind.Number when Headings.IsAny(header.Names[column], "HOUR") =>
            rows.TrueForAll(row => TimeText.Digits(row[column]) is >= 0 and <= 24),
        CellKind.Number => Headings.IsAny(header.Names[column], "TIME") && header.Names.Any(Headings.IsDate)
            && rows.TrueForAll(row => row[column].Length <= 6),
        _ => false,
    };

    private TimeAxis? FindDates()
    {
        if (Dated.Length > 1 && Dated.Skip(1).Any(other => rows.Exists(row => !IsSameDay(row, Dated[0], other))))
        {
            var called = Array.FindAll(Dated, column => Headings.IsDate(header.Names[column]));
            var periods = Array.FindAll(Dated, column => Headings.IsAny(header.Names[column], "PERIOD TIMEPERIOD"));
            var likeliest = called.Length > 0 ? called : periods;
            return likeliest is [var only]
                ? On(only)
                : throw new InputException(
                    $"The columns {Wording.Names(Dated.Select(header.NameOf))} hold different dates. "
                    + "Choose one with `date-column`.");
        }

        // A column called Date is never passed over: its rows might be newest first.
        var first = Array.FindIndex(sample.Prevailing, kind => kind != CellKind.Missing);
        var candidates = Dated.OrderBy(column => sample.KindOf(column) != CellKind.Date)
            .Concat(columns.Where(column => Headings.IsDate(header.Names[column])))
            .Concat(columns.SkipLast(1).Where(column => column == first && RunsLikeDates(column)));
        return candidates.Select(On).FirstOrDefault() ?? FindDateParts();
    }

    private static bool IsSameDay(Row row, int one, int other) => row[one].SequenceEqual(row[other])
        || ((DateForm.Of([row], one) ?? DateForm.Text).TryRead(row[one], out var first)
            && (DateForm.Of([row], other) ?? DateForm.Text).TryRead(row[other], out var second)
            && first.Dmy == second.Dmy);

    private TimeAxis? FindDateParts()
    {
        var year = Array.FindIndex(header.Names, Headings.IsYear);
        var month = Array.FindIndex(header.Names, name => Headings.IsAny(name, "MONTH MO MON MM MONAT"));
        var day = Array.FindIndex(header.Names, name => Headings.IsAny(name, "DAY DY DD TAG"));
        var axis = new TimeAxis
        {
            Date = day < 0 ? [year, month] : [year, month, day],
            TimeOfDay = TimesBeside(year),
            Ignored = RowLabels(),
        };
        return year >= 0 && month >= 0 && columns.Length > axis.Date.Length
            && 2 * rows.Count(row => DateText.TryRead(axis.DateIn(row), out _)) > rows.Count ? axis : null;
    }

    private bool RunsLikeDates(int column) => columns.Length > 1 && DateRuns.AreIn(
        rows.FindAll(row => sample.KindOf(column) == CellKind.Text || CellKinds.Of(row, column) == CellKind.Number),
        column);

    private TimeAxis FindOrder()
    {
        var axis = new TimeAxis { Ignored = RowLabels() };
        if (columns.Length < 2 || rows.Count < 3)
        {
            return axis;
        }

        if (Array.FindIndex(header.Names, Headings.IsScenario) is >= 0 and var scenario)
        {
            return axis with { Counter = scenario };
        }

        var (heading, counts) = (header.Names[0], Counts());
        var (rises, falls) = (Moves(counts, step => step > 0), Moves(counts, step => step < 0));
        var speaksOfTime = Headings.SpeaksOfTime(heading);
        var runsLikeYears = speaksOfTime
            ? rises || falls
            : Moves(counts, step => step == 1) || Moves(counts, step => step == -1);
        var areYears = Headings.IsYear(heading)
            ? Array.TrueForAll(counts, count => count is > 0 and < 2200)
            : Array.TrueForAll(counts, count => count is >= 1000 and < 2200) && runsLikeYears;
        if (areYears)
        {
            return axis with { Counter = 0 };
        }

        if (falls && (speaksOfTime || (Headings.IsCounter(heading) && Array.TrueForAll(counts, double.IsInteger))))
        {
            throw new InputException(
                $"Column {Wording.Quote(heading)} counts down, but holds no dates that can be read. "
                + "Sort the rows oldest "
                + "first, or give `date-column=none` to take them as they stand.");
        }

        var countsUp = Moves(counts, step => step == 1);
        var countsDown = Moves(counts, step => step == -1) || (falls && rows.Count >= FewestToJudge);
        return axis with
        {
            IsInDoubt = (speaksOfTime && !countsUp) || countsDown || (falls && Headings.IsIndex(heading)),
        };
    }

    private double[] Counts() => [.. rows.Select(row =>
        double.TryParse(row[0], NumberStyles.Float, CultureInfo.InvariantCulture, out var count) ? count : double.NaN)];

    private static bool Moves(double[] counts, Func<double, bool> test) =>
        counts.Zip(counts.Skip(1), (before, after) => after - before).All(test);

    // What pandas and R write, or a first column such as Obs of numbers that only rise or only fall.
    private int[] RowLabels()
    {
        var heading = header.Names[0];
        var (counts, isTime) = (Counts(), Headings.SpeaksOfTime(heading));
        var isLabel = Headings.IsIndex(heading)
            ? rows.TrueForAll(row => !row[0].ContainsAny('.', ','))
            : rows.Count > 2 && (isTime || (Headings.IsCounter(heading) && Array.TrueForAll(counts, double.IsInteger)))
                && (Moves(counts, step => step > 0) || Moves(counts, step => step < 0));
        return [.. columns.Where(column => header.Row is not null
            && (header.Names[column] == "__index_level_0__" || (column == 0 && columns.Length > 1 && isLabel)))];
    }
}
