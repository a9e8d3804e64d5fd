using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Reports.Books;

/// <summary>
/// Each position as it was understood: its value in the base currency, its valuation, history and fills.
/// </summary>
public static class PositionTable
{
    private const int MostTags = 6;

    /// <summary>A column that no position has anything in is left out.</summary>
    /// <param name="most">The rows to show, in the book's own order.</param>
    public static FigureTable Of(
        string title, IReadOnlyList<ValuedPosition> positions, string? unit, int most = int.MaxValue)
    {
        var tags = positions.SelectMany(position => position.Line.Tags?.Keys ?? []).Distinct().Take(MostTags);
        Column[] columns =
        [
            new("Position", position => position.Name),
            new(unit is null ? "Value" : $"Value in {unit}", position => Entry.Amount(position.Value)),
            new("Asset", position => position.Name == position.Line.Asset ? null : position.Line.Asset),
            new("Valuation", position => ValuationOf(position)),
            new("Units", position => Entry.Plain(position.Line.Quantity * (position.Line.Multiplier ?? 1))),
            new("Price", position => Entry.Plain(position.Price)),
            new("Currency", position => position.Line.Currency),
            new("Rate", position => Entry.Plain(position.Rate == 1 ? null : position.Rate)),
            new("Gamma", position => Entry.Plain(position.Line.Gamma)),
            new("History from", position => Entry.Day(position.FirstDate)),
            new("To", position => Entry.Day(position.LastDate)),
            new("Missing", position => Count(position.Missing)),
            new("Carried", position => Count(position.Carried)),
            new("By proxy", position => Count(position.Proxied)),
            new("Proxy", position => position.Line.Proxy),
            .. tags.Select(tag => new Column(tag, position => position.Line.Tags?.GetValueOrDefault(tag))),
        ];
        Entry[][] rows =
            [.. positions.Take(most).Select(position => Array.ConvertAll(columns, column => column.Of(position)))];
        var table = new FigureTable(title, [.. columns.Select(column => column.Heading)], rows);
        return table.WithoutEmptyColumns() with { Note = NoteOn(positions, most) };
    }

    private static Entry Count(int rows) => rows == 0 ? Entry.None : Entry.Plain(rows);

    private static string ValuationOf(ValuedPosition position) => position switch
    {
        { IsBalance: true } => "balance",
        { Line.Shift: Shift.Absolute } => $"{OptionText.Name(position.Valuation)}, absolute",
        _ => OptionText.Name(position.Valuation),
    };

    private static string? NoteOn(IReadOnlyList<ValuedPosition> positions, int most)
    {
        string?[] notes =
        [
            positions.Count > most ? $"These are the first {most} of {Figures.Plain(positions.Count)}." : null,
            positions.Any(position => position.Valuation != Valuation.Cash)
                ? "A future's value is its notional, and a sensitivity's is its gain for a rise of 1."
                : null,
            positions.Any(position => position.Missing + position.Carried + position.Proxied > 0)
                ? "Missing, carried and by proxy count rows. A missing row is left out for the whole book."
                : null,
        ];
        return notes.Any(note => note is not null) ? string.Join(' ', notes.OfType<string>()) : null;
    }

    private sealed record Column(string Heading, Func<ValuedPosition, Entry> Of);
}
