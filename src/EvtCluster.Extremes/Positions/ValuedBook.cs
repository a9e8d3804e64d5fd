using System.Numerics.Tensors;

namespace EvtCluster.Extremes.Positions;

/// <summary>A book valued on its last day, with the loss that each past period's moves would bring it.</summary>
public sealed class ValuedBook
{
    private readonly BookValuation valuation;

    internal ValuedBook(Holdings holdings, MarketData market, ExchangeRates? rates, BookOptions options, BookDays days)
    {
        valuation = new BookValuation(holdings, market, rates, options, days);
        PositionsDate = holdings.Date;
        Positions = [.. valuation.Lines.Select(line => line.Description)];

        // Cash in the base currency has no tail to fit.
        var atRisk = valuation.Lines.Where(line => !line.History.IsBalance || line.Currency is not null).ToList();
        if (atRisk.Count == 0)
        {
            throw new InputException("The book holds only cash in its own currency. Give a position that can lose.");
        }

        Exposures = atRisk.ConvertAll(line => line.Position.Value);
        Losses = new PositionLosses(atRisk.Select(line => line.Description.Name), atRisk.Select(SeriesOf))
        {
            Unit = Unit,
            Tags = TagsOf(atRisk),
            CurrencyParts = CurrencyParts(),
        };
    }

    /// <summary>
    /// One series for each line that can lose, in the base currency. <see cref="PositionLosses.By"/> groups them by a
    /// tag, or by asset, currency or valuation.
    /// </summary>
    public PositionLosses Losses { get; }

    /// <summary>Each line's <see cref="ValuedPosition.Value"/>, in the order of <see cref="Losses"/>.</summary>
    public IReadOnlyList<double> Exposures { get; }

    /// <summary>The lines in force, as they were understood.</summary>
    public IReadOnlyList<ValuedPosition> Positions { get; }

    /// <summary>The currency of the losses: the base, else the one that the lines name, else null.</summary>
    public string? Unit => valuation.Unit;

    /// <summary>The day on which the book is valued; null for undated data.</summary>
    public DateOnly? Date => valuation.Date;

    /// <summary>
    /// The last day up to which all its own assets and rates were observed. Carrying does not move it.
    /// </summary>
    public DateOnly? LastDate => valuation.LastDate;

    /// <summary>The date of the snapshot in force; null where the lines have none.</summary>
    public DateOnly? PositionsDate { get; }

    /// <summary>The days of the rows in use, that of the first price included; null for undated data.</summary>
    public IReadOnlyList<DateOnly>? Days => valuation.Days;

    /// <summary>What was summed, left out, filled in or found stale.</summary>
    public IReadOnlyList<Warning> Warnings => valuation.Warnings;

    /// <summary>Values the lines on the data's last day, or on <see cref="BookOptions.AsOf"/>.</summary>
    /// <param name="lines">Their assets and proxies are named exactly as in the market data.</param>
    /// <param name="market">Prices, returns or P&amp;L vectors.</param>
    /// <param name="options">The base currency, the rule for gaps and the last day.</param>
    /// <param name="rates">Needed where a line's currency is not the base.</param>
    /// <exception cref="InputException">A line cannot be valued. The message names it, and the remedy.</exception>
    public static ValuedBook Of(
        IEnumerable<PositionLine> lines, MarketData market, BookOptions? options = null, ExchangeRates? rates = null) =>
        new(Holdings.Of(lines, options?.AsOf), market, rates, options ?? new BookOptions(), default);

    /// <summary>
    /// Each position's loss under a move of one's own choosing, in the order of <see cref="Positions"/>. A move of the
    /// currency leaves a line in the base currency alone.
    /// </summary>
    public IReadOnlyList<double> LossesUnder(Func<ValuedPosition, MarketMove> moveOf) =>
    [
        .. valuation.Lines.Select(line => moveOf(line.Description) is var move && line.Currency is null
            ? line.Position.Loss(move with { Currency = 0 })
            : line.Position.Loss(move)),
    ];

    private LossSeries SeriesOf(ValuedLine line) => new(LossesOf([line]), valuation.Periods.Dates)
    {
        Unit = Unit,
        GreatestPossibleLoss =
            line.Position is { IsPaidFor: true, Shift: Shift.Relative, Value: > 0 and var value } ? value : null,
    };

    private PositionTag[] TagsOf(List<ValuedLine> lines)
    {
        PositionTag Tag(string name, Func<ValuedPosition, string?> valueOf) =>
            new(name, lines.ConvertAll(line => valueOf(line.Description) ?? ""));

        var own = lines.SelectMany(line => line.Line.Tags?.Keys ?? []).Distinct()
            .Select(name => Tag(name, position => position.Line.Tags?.GetValueOrDefault(name)));
        PositionTag[] all =
        [
            Tag("asset", position => position.Line.Asset),
            .. own,
            Tag("currency", position => position.Line.Currency ?? Unit),
            Tag("valuation", position => OptionText.Name(position.Valuation)),
        ];
        return [.. all.Where(tag => tag.Values.Any(value => value.Length > 0)).DistinctBy(tag => tag.Name)];
    }

    private PositionLosses? CurrencyParts()
    {
        var currencies = valuation.Lines.Where(line => line.Currency is not null)
            .GroupBy(line => line.Currency!.Code).ToList();
        return currencies.Count == 0 ? null : new(currencies.Select(lines => lines.Key), currencies.Select(PartOf));

        LossSeries PartOf(IEnumerable<ValuedLine> lines)
        {
            var part = LossesOf(lines);
            TensorPrimitives.Subtract(part, LossesOf(lines, withCurrency: false), part);
            return new LossSeries(part, valuation.Periods.Dates) { Unit = Unit };
        }
    }

    private double[] LossesOf(IEnumerable<ValuedLine> lines, bool withCurrency = true)
    {
        var losses = new double[valuation.Periods.All.Length];
        foreach (var line in lines)
        {
            valuation.AddLosses(line, losses, withCurrency);
        }

        return losses;
    }
}
