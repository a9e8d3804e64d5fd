using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;
using EvtCluster.Tables.Formats;

namespace EvtCluster.Tables.Layout;

/// <summary>
/// Tables with a row for each position. Its scenarios' P&amp;L is in one cell, separated by semicolons, or in a column
/// for each.
/// </summary>
internal sealed class VectorLayout
{
    private const int FewestScenarios = 3;
    private readonly Sample sample;
    private readonly ReadOptions options;
    private readonly int vectors;
    private readonly ScenarioColumns? across;

    private VectorLayout(Sample sample, ScenarioColumns across, ReadOptions options)
    {
        (this.sample, this.options, this.across, vectors) = (sample, options, across, across.First);
        var names = sample.Rows[across.HeaderIndex];
        string[] headings = [.. names.Texts().Take(vectors + 1).Select(NameIndex.Tidy)];
        Header = new Header(names, headings, across.HeaderIndex + 1, IsShifted: false);
    }

    private VectorLayout(Sample sample, int firstData, ReadOptions options)
    {
        (this.sample, this.options) = (sample, options);
        var first = sample.Rows[firstData];
        var names = firstData > 0 && options.HeaderRow != 0 ? sample.Rows[firstData - 1] : null;
        string[] headings = [.. Enumerable.Range(0, first.Width)
            .Select(column => NameIndex.Tidy($"{names?.Texts().ElementAtOrDefault(column)}"))];
        Header = new Header(names, headings, firstData, IsShifted: false);
        int[] found = [.. Enumerable.Range(0, first.Width).Where(column => IsVector(first[column]))];
        vectors = (options.ValueColumn, found) switch
        {
            ({ } name, _) => Header.Find(name, "`value-column`"),
            (null, [var only]) => only,
            _ => throw new InputException(
                $"The columns {Wording.Names(found.Select(Header.NameOf))} all hold vectors. "
                + "Choose one with `value-column`."),
        };
    }

    public Header Header { get; }

    /// <summary>Null where the table has no vectors.</summary>
    public static VectorLayout? Find(Sample sample, ReadOptions options)
    {
        if (ScenarioColumns.Find(sample, options) is { } across)
        {
            return new VectorLayout(sample, across, options);
        }

        var firstData = sample.Rows.ToList()
            .FindIndex(row => Enumerable.Range(0, row.Width).Any(column => IsVector(row[column])));
        return firstData >= 0
            && !sample.Kinds.Take(firstData).Skip(1).Any(kinds => kinds.Count(kind => kind.IsValue()) > 1)
            ? new VectorLayout(sample, firstData, options)
            : null;
    }

    public static bool IsVector(ReadOnlySpan<char> cell)
    {
        if (!cell.Contains(';'))
        {
            return false;
        }

        var numbers = 0;
        cell = Bare(cell);
        foreach (var part in cell.Split(';'))
        {
            if (CellKinds.Of(cell[part].Trim()) is CellKind.Text or CellKind.Date)
            {
                return false;
            }

            if (!cell[part].IsWhiteSpace() && ++numbers == 4 * FewestScenarios)
            {
                break;
            }
        }

        return numbers >= FewestScenarios;
    }

    public Arrangement Arrange()
    {
        var (lines, count) = (new List<Line>(), 0L);
        foreach (var row in new RowFilter(Header, options.Where, "where").Apply(sample.From(Header.FirstData)))
        {
            options.Limits.CheckValues(count += across is null ? row[vectors].Count(';') + 1 : Header.Row!.Width);
            options.Limits.CheckColumns(lines.Count + 1);
            string[] labels =
                [.. Header.Names.Select((_, column) => column == vectors ? "" : Wording.Shorten(row[column]))];
            lines.Add(new Line(row.Number, Array.ConvertAll(labels, NameIndex.Tidy), Numbers(row)));
        }

        if (lines.Find(line => line.Values.Length != lines[0].Values.Length) is { } odd)
        {
            throw new InputException(
                $"Row {odd.Row} has {Wording.Count(odd.Values.Length, "scenario")} and row {lines[0].Row} has "
                + $"{lines[0].Values.Length}. Give every position the same scenarios.");
        }

        int[] labelled = [.. Enumerable.Range(0, Header.Names.Length).Where(column => column != vectors)];
        var name = NameColumn(lines, labelled);
        RefuseMixtures(lines, labelled, name);
        var columns = lines.GroupBy(line => name is { } column ? line.Labels[column] : $"row {line.Row}")
            .Select(group => Summed(group.Key, [.. group], labelled.Where(column => column != name)));
        return across?.Arrange(Header.Row!, [.. columns], options)
            ?? new Arrangement("vectors", null, [.. columns], null);
    }

    private static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell) => cell.Trim("[]{} ").TrimEnd(';');

    private double[] Numbers(Row row)
    {
        var numbers = new NumberColumn(across is null ? Header.NameOf(vectors) : "scenarios", options);
        if (across is null)
        {
            var cell = Bare(row[vectors]);
            foreach (var part in cell.Split(';'))
            {
                numbers.Add(cell[part].Trim(), row.Number);
            }
        }
        else if (row.Width > Header.Row!.Width)
        {
            throw new InputException($"Row {row.Number} has more cells than the header. Name every column.");
        }
        else
        {
            for (var column = vectors; column < Header.Row.Width; column++)
            {
                numbers.Add(row, column);
            }
        }

        return numbers.Finish(null, pointIsImplied: true) ?? throw new InputException(numbers.Problem!);
    }

    private int? NameColumn(List<Line> lines, int[] labelled)
    {
        if (options.AssetColumn is { } given)
        {
            return ColumnRoles.IsNone(given) ? null : Header.Find(given, "`asset-column`");
        }

        return labelled.Where(column => lines.TrueForAll(line => line.Labels[column] != "")
                && lines.DistinctBy(line => line.Labels[column]).Count() == lines.Count && !HoldsDates(lines, column))
            .OrderBy(column => !Headings.IsPosition(Header.Names[column])).Cast<int?>().FirstOrDefault();
    }

    private static bool HoldsDates(List<Line> lines, int column) =>
        CellKinds.Of(lines[0].Labels[column]) == CellKind.Date;

    private void RefuseMixtures(List<Line> lines, int[] labelled, int? name)
    {
        foreach (var column in labelled)
        {
            var (heading, labels) =
                (Header.NameOf(column), lines.Select(line => line.Labels[column]).Distinct().ToList());
            if (labels.Count > 1 && column != name
                && labels.Find(label => label != "ALL" && Headings.NamesTotal(label)) is { } total)
            {
                throw LongLayout.TotalBesideParts(heading, total, labels);
            }

            var isDay = Headings.IsAny(heading, "DATE ASOF ASOFDATE BUSINESSDATE COB COBDATE VALUATIONDATE");
            if (labels.Count > 1 && (isDay || Headings.Mentions(heading, "SCENARIO")))
            {
                var several = Wording.Count(labels.Count, isDay ? "day" : "set");
                throw new InputException(
                    $"Column {Wording.Quote(heading)} has the vectors of {several}, which are not one book. "
                    + $"Choose one with `where`, such as `where={heading}={labels[^1]}`.");
            }
        }
    }

    private Column Summed(string name, List<Line> lines, IEnumerable<int> labelled)
    {
        var sum = lines[0].Values;
        lines.Skip(1).ToList().ForEach(line => System.Numerics.Tensors.TensorPrimitives.Add(sum, line.Values, sum));
        var tags = labelled
            .Where(column =>
                lines[0].Labels[column] != "" && lines.DistinctBy(line => line.Labels[column]).Count() == 1)
            .DistinctBy(Header.NameOf).ToDictionary(Header.NameOf, column => lines[0].Labels[column]);
        if (Array.Exists(sum, double.IsInfinity))
        {
            throw new InputException(
                $"The vectors of {Wording.Quote(name)} add up to more than a number holds. Correct them.");
        }

        return new Column(name, sum) { Tags = tags.Count > 0 ? tags : null };
    }

    private sealed record Line(int Row, string[] Labels, double[] Values);
}
