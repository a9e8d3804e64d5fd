namespace EvtCluster.Extremes.Positions;

/// <summary>How a line turns market moves into losses.</summary>
public enum Valuation
{
    /// <summary>Paid for in full, so that its whole value is in its currency.</summary>
    Cash,

    /// <summary>Margined, so that only its profit is in its currency.</summary>
    Future,

    /// <summary>Known by its first and second derivatives: a rate's DV01, or an option's Greeks.</summary>
    Sensitivity,
}

/// <summary>What happened to one position's market over one period.</summary>
/// <param name="Price">The simple return, or the change in the price where the shift is absolute.</param>
/// <param name="Currency">The simple return of the position's currency, in the base.</param>
public readonly record struct MarketMove(double Price, double Currency = 0);

/// <summary>A line's market on the day of valuation.</summary>
/// <param name="Price">Null where the data holds no prices.</param>
/// <param name="Rate">The base currency paid for one unit of the line's.</param>
/// <param name="AmountRate">The same for one unit of its exposure: 1 where that is in the base already.</param>
internal readonly record struct Mark(ValueKind Kind, double? Price, double Rate, double AmountRate);

/// <summary>A line valued on one day, which turns market moves into gains in the base currency.</summary>
internal abstract class Position
{
    /// <summary>Its value in the base currency; for a sensitivity, its gain when the series rises by 1.</summary>
    public abstract double Value { get; }

    /// <summary>Whether its value is money paid out, which is then the most that it can lose.</summary>
    public virtual bool IsPaidFor => false;

    public abstract Shift Shift { get; }

    public static Position Of(PositionLine line, Mark mark) => (line.Valuation ?? Valuation.Cash) switch
    {
        Valuation.Cash => new CashPosition(line, mark),
        Valuation.Future => new FuturePosition(line, mark),
        Valuation.Sensitivity => new SensitivityPosition(line, mark),
        var unknown => throw line.Refusal($"has the valuation {unknown}, which is not known. Leave it out for cash."),
    };

    /// <summary>Known before the line is valued, since a proxy's moves are applied in the same way.</summary>
    public static Shift ShiftOf(PositionLine line) =>
        line.Shift ?? (line.Valuation == Valuation.Sensitivity ? Shift.Absolute : Shift.Relative);

    public abstract double Gain(MarketMove move);

    // Subtracting from zero keeps an unchanged price from printing as a loss of -0.
    public double Loss(MarketMove move) => 0 - Gain(move);
}
