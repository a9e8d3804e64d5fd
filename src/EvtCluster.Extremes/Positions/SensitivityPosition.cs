namespace EvtCluster.Extremes.Positions;

/// <summary>Gains by the first two terms of a Taylor series in the change of a rate, a spread or a price.</summary>
internal sealed class SensitivityPosition : Position
{
    private readonly double gamma;

    public SensitivityPosition(PositionLine line, Mark mark)
    {
        if (mark.Price is null)
        {
            throw line.Refusal(
                $"is a sensitivity, which needs the series' levels, but its data holds {OptionText.Name(mark.Kind)}. "
                + "Use data with `values=prices`.");
        }

        if (line.Shift == Shift.Relative)
        {
            throw line.Refusal("is a sensitivity, whose shift is always absolute. Remove the relative shift.");
        }

        var rate = line.Exposure is null ? mark.Rate : mark.AmountRate;
        Value = line.Size * rate;
        gamma = line.Gamma.GetValueOrDefault() * rate;
    }

    public override double Value { get; }

    public override Shift Shift => Shift.Absolute;

    public override double Gain(MarketMove move) =>
        ((Value * move.Price) + (gamma * move.Price * move.Price / 2)) * (1 + move.Currency);
}
