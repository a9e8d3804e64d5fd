namespace EvtCluster.Extremes.Forecasting;

/// <summary>One of the worst rows on record, as it would have hit today's positions.</summary>
/// <param name="Date">Null for undated data.</param>
/// <param name="Row">Its number among the losses, from 1.</param>
/// <param name="Loss">The book's loss, in loss units.</param>
/// <param name="Drivers">Up to three positions that lost most, the worst first.</param>
public sealed record WorstDay(DateOnly? Date, int Row, double Loss, IReadOnlyList<PositionLoss> Drivers)
{
    private const int Listed = 10, DriversListed = 3;

    internal static WorstDay[] Of(PositionLosses losses)
    {
        var book = losses.Total;
        WorstDay On(int row)
        {
            var drivers = losses.Names.Select((name, k) => new PositionLoss(name, losses.Series[k].Losses[row]))
                .Where(position => position.Loss > 0).OrderByDescending(position => position.Loss).Take(DriversListed);
            return new WorstDay(book.Dates?[row], row + 1, book.Losses[row], [.. drivers]);
        }

        return [.. Enumerable.Range(0, book.Count).OrderByDescending(row => book.Losses[row]).Take(Listed).Select(On)];
    }
}

/// <summary>What one position lost, in loss units.</summary>
public sealed record PositionLoss(string Name, double Loss);
