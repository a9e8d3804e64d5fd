using EvtCluster.Extremes;

namespace EvtCluster.Grains.Datasets;

/// <summary>
/// Finds a row that lies far past both today and the row before it. That is a mistyped date, and it would make the
/// data look fresh for good. Data that runs into the future step by step, as a projection does, has no such row.
/// </summary>
internal static class DateLeaps
{
    private const int LeastLeapDays = 31;
    private const int StepsInLeap = 3;
    private const int StepsJudged = 50;
    private const int DaysInYear = 366;

    public static void Refuse(IReadOnlyList<DateOnly>? stored, IReadOnlyList<DateOnly>? added, DateOnly today)
    {
        if (stored is not null && added is not null && FirstLeap(stored, added, today) is { } leap)
        {
            throw new InputException(
                $"A row is dated {leap:O}, which is far past both today and the stored data's ending on "
                + $"{stored[^1]:O}. Mend its date. If it is meant, replace the whole dataset.");
        }
    }

    /// <summary>For a whole file, which is stored as it is.</summary>
    public static Warning[] WarningsOf(IReadOnlyList<DateOnly>? dates, DateOnly today)
    {
        var past = dates?.Where(date => date <= today).ToList();
        if (past is null or [] || FirstLeap(past, dates!, today) is not { } leap)
        {
            return [];
        }

        var message = $"A row is dated {leap:O}, which is far past both today and the row before it. Check its date: "
            + "portfolios take the last row for their present day.";
        return [new Warning("future-date", message)];
    }

    private static DateOnly? FirstLeap(IReadOnlyList<DateOnly> stored, IEnumerable<DateOnly> added, DateOnly today)
    {
        var reached = Math.Max(stored[^1].DayNumber, today.DayNumber);
        var allowed = Math.Max(LeastLeapDays, StepsInLeap * UsualStep(stored));
        foreach (var date in added)
        {
            if (date.DayNumber - reached > allowed)
            {
                return date;
            }

            reached = Math.Max(reached, date.DayNumber);
        }

        return null;
    }

    /// <summary>The median days between the latest rows, so that yearly data may go on by a year.</summary>
    private static int UsualStep(IReadOnlyList<DateOnly> dates)
    {
        var latest = dates.Distinct().TakeLast(StepsJudged + 1).ToList();
        var steps = latest.Zip(latest.Skip(1), (before, after) => after.DayNumber - before.DayNumber).Order().ToList();
        return steps.Count == 0 ? DaysInYear : steps[steps.Count / 2];
    }
}
