namespace EvtCluster.Extremes.Positions;

/// <summary>Finds stretches of absent rows, across which a price's move would pass for one period's.</summary>
internal static class DateGaps
{
    // Markets have closed for up to two weeks, for holidays and storms.
    private const int LongestClosure = 20;
    private const double UsualStepsAllowed = 2.5;

    /// <param name="steps">The first and last day of each move.</param>
    public static Warning? Find(IReadOnlyList<(DateOnly From, DateOnly To)> steps)
    {
        static int Days((DateOnly From, DateOnly To) step) => step.To.DayNumber - step.From.DayNumber;
        if (steps.Count < 2)
        {
            return null;
        }

        var usual = steps.Select(Days).Order().ElementAt((steps.Count - 1) / 2);
        var allowed = Math.Max(LongestClosure, (int)(UsualStepsAllowed * usual));
        var gaps = steps.Where(step => Days(step) > allowed).OrderByDescending(Days)
            .Select(step => Wording.Of($"{step.From:O} to {step.To:O} ({Days(step):N0} days)")).ToList();
        return gaps.Count == 0 ? null : new Warning(
            "date-gap",
            $"There are no prices from {Wording.List(gaps, shown: 3)}, and the move across each such gap counts as one "
            + $"row's. Add the absent rows, or give `longest-gap={allowed}` to leave those moves out.");
    }
}
