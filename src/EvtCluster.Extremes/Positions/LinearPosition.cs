namespace EvtCluster.Extremes.Positions;

/// <summary>Units of an asset, which gain in step with its price.</summary>
internal abstract class LinearPosition : Position
{
    /// <summary>The gain, in the base currency, for a move of 1.</summary>
    private readonly double slope;

    protected LinearPosition(PositionLine line, Mark mark)
    {
        if (line.Gamma is not (null or 0))
        {
            throw line.Refusal("has a gamma, which only a sensitivity has. Set its valuation to sensitivity.");
        }

        Shift = ShiftOf(line);
        Value = line.Exposure is { } exposure
            ? exposure * mark.AmountRate
            : line.Size * PriceFor("a quantity", "Give its exposure instead") * mark.Rate;
        slope = Shift == Shift.Relative ? Value : UnitsInBase();

        double PriceFor(string need, string remedy) => mark.Price ?? throw line.Refusal(
            $"has {need}, which needs prices, but its data holds {OptionText.Name(mark.Kind)}. "
            + $"{remedy}, or use data with `values=prices`.");

        double UnitsInBase()
        {
            var price = PriceFor("an absolute shift", "Remove the shift");
            var units = line.Exposure is null ? line.Size * mark.Rate : Value / price;
            return double.IsFinite(units)
                ? units
                : throw line.Refusal("has an exposure to an asset whose last price is 0. Give its quantity instead.");
        }
    }

    public override double Value { get; }

    public override Shift Shift { get; }

    /// <summary>The profit on the price, converted at the rate after the move.</summary>
    protected double Profit(MarketMove move) => slope * move.Price * (1 + move.Currency);
}
