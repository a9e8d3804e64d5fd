using EvtCluster.Extremes;
using EvtCluster.Extremes.Numerics;
using EvtCluster.Tables.Books;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables;

/// <summary>
/// Positions' losses on the rows where every one of them has a value. A price's return runs from one such row to the
/// next, so a gap is spanned and never becomes a zero return.
/// </summary>
/// <param name="Exposures">In the order of the losses' names.</param>
public sealed record Book(PositionLosses Losses, IReadOnlyList<double> Exposures, IReadOnlyList<Warning> Warnings)
{
    /// <summary>With neither positions nor a column, every column of numbers is held with an exposure of 1.</summary>
    /// <exception cref="InputException">An asset is unknown or unreadable, or no loss can be worked out.</exception>
    public static Book Of(Table table, ValueKind kind, IReadOnlyDictionary<string, double>? positions, string? column)
    {
        List<Warning> warnings = [.. table.Provenance.Warnings];
        var held = (positions, column) switch
        {
            (null, null) => Everything(table, warnings),
            (null, _) => [new Holding(table.Require(column, "`column`"), 1)],
            (_, null) => Held(table, positions, warnings),
            _ => throw new InputException("`column` and `positions` were both given. Give one series or one book."),
        };
        var columns = held.ConvertAll(holding => holding.Column);
        warnings.AddRange(Plausibility.Check(table, columns, kind));
        var rows = SharedRows.Of(table, columns, kind, warnings);
        var dates = table.Dates is { } all
            ? Array.ConvertAll(kind == ValueKind.Prices ? rows[1..] : rows, row => all[row])
            : null;
        var series = held.Select(holding => new LossSeries(LossesOf(table, holding, kind, rows), dates));
        return new Book(
            new PositionLosses(columns.Select(asset => asset.Name), series),
            held.ConvertAll(holding => holding.Exposure),
            warnings);
    }

    private static List<Holding> Everything(Table table, List<Warning> warnings)
    {
        var columns = table.Columns.Where(column => !column.IsText).ToList();
        var names = Wording.Names(columns.Select(column => column.Name));
        if (columns.Count(column => Headings.IsDailyRange(column.Name)) > 1)
        {
            throw new InputException($"The columns {names} describe one asset. Choose one with `column`.");
        }

        if (columns.Count > 1)
        {
            warnings.Add(
                new("unit-exposures", $"Each of {names} is held with an exposure of 1. "
                    + "Use `column` for one, or `positions` for a book."));
        }

        return columns.ConvertAll(column => new Holding(table.Require(column.Name, "the header"), 1));
    }

    private static List<Holding> Held(
        Table table, IReadOnlyDictionary<string, double> positions, List<Warning> warnings)
    {
        var summed = Positions.Of(positions);
        warnings.AddRange(summed.Warnings);
        var flat = summed.Exposures.Where(position => position.Value == 0).Select(position => position.Key).ToList();
        if (flat.Count == summed.Exposures.Count)
        {
            throw new InputException("No position has an exposure other than 0. Give at least one.");
        }

        if (flat.Count > 0)
        {
            warnings.Add(new("zero-exposure", $"Left out {Wording.Names(flat)}, with an exposure of 0."));
        }

        return [.. summed.Exposures.Where(position => position.Value != 0)
            .Select(position => new Holding(table.Require(position.Key, "the positions"), position.Value))];
    }

    private static double[] LossesOf(Table table, Holding holding, ValueKind kind, int[] rows)
    {
        var values = holding.Column.Values!;
        var skipped = kind == ValueKind.Prices ? 1 : 0;
        var losses = new double[rows.Length - skipped];
        for (var index = 0; index < losses.Length; index++)
        {
            var (before, value) = (values[rows[index]], values[rows[index + skipped]]);
            var gain = kind switch
            {
                ValueKind.Prices => (value / before) - 1,
                ValueKind.LogReturns => Precise.Expm1(value),
                ValueKind.Losses => -value,
                _ => value,
            };

            // Subtracting from zero keeps an unchanged price from printing as a loss of -0.
            losses[index] = 0 - (holding.Exposure * gain);
            if (!double.IsFinite(losses[index]))
            {
                var cell = Wording.Of($"{Wording.Quote(holding.Column.Name)} has {before} {table.Locate(rows[index])}");
                throw new InputException($"{cell}, which gives no finite loss under `values={OptionText.Name(kind)}`. "
                    + "Empty the cell if the value is missing, or correct `values`.");
            }
        }

        return losses;
    }

    private sealed record Holding(Column Column, double Exposure);
}
