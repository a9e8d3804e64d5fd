using EvtCluster.Extremes.Margins.Diagnostics;

namespace EvtCluster.Extremes;

/// <summary>What one row of a series spans, as far as its dates show.</summary>
public enum RowPeriod
{
    /// <summary>There are no dates, they come at some other regular step, or the rows' periods overlap.</summary>
    Observation,

    /// <summary>A day, or a trading day.</summary>
    Day,

    /// <summary>A week.</summary>
    Week,

    /// <summary>A month.</summary>
    Month,

    /// <summary>A quarter.</summary>
    Quarter,

    /// <summary>A year.</summary>
    Year,

    /// <summary>The dates repeat or keep no step, as those of claims and storms do.</summary>
    Event,
}

/// <summary>Tells a series' <see cref="RowPeriod"/> from its dates.</summary>
internal static class RowPeriods
{
    private const double RegularShare = 0.75, StepTolerance = 0.2;

    // In days. Holidays move a period's last trading day a little.
    private static readonly (RowPeriod Period, int Least, int Most)[] Steps =
        [(RowPeriod.Week, 5, 9), (RowPeriod.Month, 26, 35), (RowPeriod.Quarter, 85, 97), (RowPeriod.Year, 355, 376)];

    public static RowPeriod Of(LossSeries series)
    {
        // Ten-day losses a day apart are dated as daily ones are.
        var byDates = ByDates(series.Dates);
        var isStep = byDates is not (RowPeriod.Event or RowPeriod.Observation);
        return isStep && SerialDependence.Overlap(series.Losses) is not null ? RowPeriod.Observation : byDates;
    }

    /// <summary>Such as "day". Its plural takes an s.</summary>
    public static string Noun(this RowPeriod period) => OptionText.Name(period);

    private static RowPeriod ByDates(IReadOnlyList<DateOnly>? dates)
    {
        if (dates is not { Count: > 1 })
        {
            return RowPeriod.Observation;
        }

        var gaps = new int[dates.Count - 1];
        for (var i = 0; i < gaps.Length; i++)
        {
            gaps[i] = dates[i + 1].DayNumber - dates[i].DayNumber;
        }

        Array.Sort(gaps);
        var median = gaps[gaps.Length / 2];
        bool MostlyWithin(double least, double most) =>
            gaps.Count(gap => gap >= least && gap <= most) >= RegularShare * gaps.Length;
        if (gaps[0] == 0)
        {
            return RowPeriod.Event;
        }

        if (median == 1)
        {
            return RowPeriod.Day;
        }

        foreach (var (period, least, most) in Steps)
        {
            if (MostlyWithin(least, most))
            {
                return period;
            }
        }

        // Trading days stay a regular series when many of them are missing.
        var thinned = median < 5 && !dates.Any(date => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday);
        var regular = thinned || MostlyWithin(median * (1 - StepTolerance), median * (1 + StepTolerance));
        return regular ? RowPeriod.Observation : RowPeriod.Event;
    }
}
