using System.Globalization;
using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>Lets through the rows that meet the user's conditions.</summary>
internal sealed class RowFilter
{
    private const int ValuesShown = 20;
    private readonly string option;
    private readonly Test[] tests;

    public RowFilter(Header header, IReadOnlyList<RowCondition> conditions, string option)
    {
        this.option = option;
        tests = [.. conditions.GroupBy(condition => Find(condition.Column), condition => condition.Value)
            .Select(values => new Test(values.Key, header.NameOf(values.Key), [.. values]))];

        // Some systems start their header with a #.
        int Find(string name) =>
            header.Names is [['#', .. var first], ..] && NameIndex.Key(first) == NameIndex.Key(name)
                ? 0
                : header.Find(name, $"`{option}`");
    }

    /// <summary>The columns that the conditions are about.</summary>
    public IEnumerable<int> Columns => tests.Select(test => test.Column);

    /// <exception cref="InputException">No row meets the conditions.</exception>
    public IEnumerable<Row> Apply(IEnumerable<Row> rows) => tests.Length == 0 ? rows : Filtered(rows);

    private IEnumerable<Row> Filtered(IEnumerable<Row> rows)
    {
        var any = false;
        foreach (var row in rows)
        {
            var passes = true;
            foreach (var test in tests)
            {
                passes &= test.Passes(row);
            }

            if (passes)
            {
                any = true;
                yield return row;
            }
        }

        if (Array.Find(tests, test => !test.HasPassed) is { } failed)
        {
            throw new InputException(
                $"No row has {Wording.Names(failed.Values)} in column {Wording.Quote(failed.Heading)}. Correct "
                + $"`{option}`: the column has {Wording.Names(failed.Verdicts.Keys.Take(ValuesShown))}.");
        }

        if (!any)
        {
            throw new InputException($"No row meets all the conditions of `{option}` at once. Give fewer.");
        }
    }

    private sealed record Test(int Column, string Heading, string[] Values)
    {
        private const int MostRemembered = 100_000;

        public Dictionary<string, bool> Verdicts { get; } = [];

        public bool HasPassed { get; private set; }

        public bool Passes(Row row)
        {
            if (!Verdicts.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(row[Column], out var passes))
            {
                var cell = row[Column].ToString();
                passes = Array.Exists(Values, value => Matches(NameIndex.Tidy(cell), value));
                if (Verdicts.Count < MostRemembered)
                {
                    Verdicts[cell] = passes;
                }
            }

            HasPassed |= passes;
            return passes;
        }

        // Case counts, as tickers may differ in nothing else. A date matches however the file writes it.
        private static bool Matches(string cell, string value) => cell == NameIndex.Tidy(value)
            || (DateOnly.TryParseExact(value, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date)
                && DateForm.Digits8.TryRead(cell, out var read)
                && read.Dmy == date.DayNumber && read.Mdy == date.DayNumber);
    }
}
