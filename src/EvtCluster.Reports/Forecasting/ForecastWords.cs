using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;
using static System.FormattableString;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports;

/// <summary>A forecast in words, the same in the terminal and in a page.</summary>
public static class ForecastWords
{
    private const int PartsNamed = 3;

    /// <summary>Such as "the day after 2001-01-02".</summary>
    public static string Horizon(ForecastResult result) =>
        result.AsOf is { } date ? $"the {result.Period.Noun()} after {date:O}" : $"the next {result.Period.Noun()}";

    public static string Unit(ForecastResult result) => result.Unit ?? RiskSummary.NoUnit;

    /// <summary>The second rung's δ and where it came from, such as "δ 0.0021, calibrated".</summary>
    public static string Ball(ForecastResult result) =>
        $"δ {Plain(result.Ball.Delta)}, {OptionText.Name(result.Ball.Source)}";

    /// <summary>How far the third rung lets diversification fail, such as "as in 1997-10-24 to 1998-10-21".</summary>
    public static string Dependence(ForecastResult result) => result switch
    {
        { Options.DependenceDelta: { } delta } => $"by δ {Plain(delta)}",
        { Dependence: { } worst } => $"as in {Stretch(worst.From, worst.To, worst.FromRow, worst.ToRow)}",
        _ => "as in its worst year",
    };

    /// <summary>The record's light. Too few forecasts can fail a model, but they cannot pass it.</summary>
    public static string Light(ForecastRecord record) => Light(record.TrafficLight, record.Forecasts);

    /// <inheritdoc cref="Light(ForecastRecord)"/>
    public static string Light(TrafficLight light, int forecasts) =>
        light == TrafficLight.Green && forecasts < BaselYear.Length ? "too short" : OptionText.Name(light);

    /// <summary>The breaches, those due and the light.</summary>
    public static string Record(ForecastResult result) => result.Backtest is not { } record
        ? "none on this book"
        : Invariant($"{Light(record)}: the {Percent(record.Level)} VaR was breached on ")
            + Invariant($"{record.Breaches:N0} of {Rows(record.Forecasts, result)}, {record.ExpectedBreaches:N1} due")
            + LastYear(record.LastYear);

    /// <summary>What stands beside the ladder, a line each.</summary>
    public static IEnumerable<(string Name, string Value)> Beside(ForecastResult result)
    {
        var first = result.Rows[0];
        yield return ("Record", Record(result));
        if (first.ExpectedShortfallInterval is { } interval)
        {
            yield return (
                "Interval", $"{RiskSummary.Range(interval)} for the {Percent(first.Level)} ES, at 95% confidence");
        }

        if (result.Stressed is { } stressed)
        {
            yield return ("Stressed ES", $"{Money(stressed.ExpectedShortfall, result.Unit)} {Stressed(stressed)}");
        }

        var worst = result.WorstDays[0];
        var when = worst.Date is { } date ? $"on {date:O}" : Invariant($"in row {worst.Row:N0}");
        var isOneSeries = result.Contributions.Count == 1;
        yield return (
            result.Period == RowPeriod.Observation ? "Worst row" : $"Worst {result.Period.Noun()}",
            $"{Money(worst.Loss, result.Unit)} {when}" + (isOneSeries ? "" : $": {Drivers(worst)}"));
        if (!isOneSeries && first.ExpectedShortfall is > 0 and var shortfall)
        {
            var largest = result.Contributions.OrderByDescending(share => share.Contribution).Take(PartsNamed)
                .Select(share => $"{Wording.Shorten(share.Name)} {Percent(share.Contribution / shortfall, 1)}");
            yield return ("Largest shares", string.Join(", ", largest));
        }
    }

    /// <summary>The fit, and the evidence for the two radii.</summary>
    public static IEnumerable<(string Name, string Value)> Evidence(ForecastResult result)
    {
        foreach (var fact in FitFacts.Of(new BlendPotModel(), result.Fit, result.Volatility, result.Observations))
        {
            yield return fact;
        }

        yield return ("Wrong tail", $"a Rényi ball of order {Plain(result.Ball.Order)}. {result.Ball.Reason}");
        if (result is { Dependence: { } record, Contributions.Count: > 1 })
        {
            yield return (
                "Diversification",
                $"the book's ES is {Percent(record.Ratio, 1)} of the sum of its positions', and was "
                    + $"{Percent(record.WorstRatio, 1)} in its worst "
                    + $"{Rows(record.ToRow - record.FromRow + 1, result)}. "
                    + "That is the record, chance included, and no confidence bound.");
        }

        yield return ("Seed", Invariant($"{result.Options.Seed}"));
    }

    /// <summary>Such as "at 97.5%, in 1997-10-08 to 1998-10-05".</summary>
    internal static string Stressed(StressedShortfall stressed) =>
        $"at {Percent(stressed.Level)}, in {Stretch(stressed.From, stressed.To, stressed.FromRow, stressed.ToRow)}";

    internal static string Drivers(WorstDay day) =>
        string.Join(", ", day.Drivers.Select(driver => $"{Wording.Shorten(driver.Name)} {Amount(driver.Loss)}"));

    internal static string Rows(int count, ForecastResult result) => Wording.Count(count, result.Period.Noun());

    private static string LastYear(BaselYear? year) =>
        year is null ? "" : $"; last {year.Forecasts}: {OptionText.Name(year.TrafficLight)} ({year.Breaches})";

    private static string Stretch(DateOnly? from, DateOnly? to, int fromRow, int toRow) =>
        from is null ? Invariant($"rows {fromRow:N0} to {toRow:N0}") : $"{from:O} to {to:O}";
}
