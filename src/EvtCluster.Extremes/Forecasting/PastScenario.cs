using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>What today's positions would lose over a past run of dates, with their exposures held constant.</summary>
/// <param name="From">The first date in the range that has a loss.</param>
/// <param name="To">The last.</param>
/// <param name="Rows">The number of losses summed.</param>
/// <param name="Loss">The book's, in loss units; negative for a gain.</param>
/// <param name="Positions">Each position's, in their order. They sum to the book's.</param>
public sealed record PastScenario(
    DateOnly From, DateOnly To, int Rows, double Loss, IReadOnlyList<PositionLoss> Positions)
{
    /// <summary>Sums the losses dated from one day to another, both included.</summary>
    /// <exception cref="InputException">The losses have no dates, or none lies in the range.</exception>
    public static PastScenario Of(PositionLosses losses, DateOnly from, DateOnly to)
    {
        if (losses.Total.Dates is not { Count: > 0 } dates)
        {
            throw new InputException("A past scenario is a range of dates, and the data has none. Add a date column.");
        }

        var (start, end) = (dates.Count(date => date < from), dates.Count(date => date <= to));
        if (end <= start)
        {
            throw new InputException(
                $"No loss is dated from {from:O} to {to:O}. Choose a range within {dates[0]:O} to {dates[^1]:O}.");
        }

        double Sum(LossSeries series) => Sums.Of(series.Losses[start..end]);
        PositionLoss[] positions =
            [.. losses.Names.Zip(losses.Series, (name, own) => new PositionLoss(name, Sum(own)))];
        return new PastScenario(dates[start], dates[end - 1], end - start, Sum(losses.Total), positions);
    }
}
