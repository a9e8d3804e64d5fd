using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Diagnostics;
using EvtCluster.Extremes.Volatility;
using static System.FormattableString;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>The reasons why a book's forecast should not be trusted, beyond those of the model's own fit.</summary>
internal static class ForecastWarnings
{
    private const double NoiseShare = 1e-3, NoiseShareIfUndone = 0.05, UndoneCorrelation = -0.35;
    private const double MostStillShare = 0.5, HighestTestedLevel = 0.999, HarmlessPersistence = 1.05;

    // Of the model's warnings, the forecast says these in its own words, or has no figure that they concern.
    private static readonly string[] Replaced =
        ["garch-short-series", "small-sample", "no-semideviation", "level-below-threshold"];

    private static readonly string[] RiskOnlyMentions = ["`model", "`method", "`threshold", "`order"];

    public static IEnumerable<Warning> OfModel(RiskResult risk)
    {
        // A persistence just above 1 is common after a storm, and does nothing to a forecast of one row.
        var isHarmless = risk is { Horizon: null, Volatility.Parameters.Persistence: < HarmlessPersistence };
        return risk.Warnings
            .Where(warning => !Replaced.Contains(warning.Code))
            .Where(warning => !(isHarmless && warning.Code == "garch-not-stationary"))
            .Select(warning => warning with { Message = WithoutRiskOptions(warning.Message) });
    }

    /// <summary>A fit's message without the sentences that advise an option which a forecast does not have.</summary>
    public static string WithoutRiskOptions(string message) => string.Concat(
        message.TrimEnd('.').Split(". ")
            .Where(sentence => !RiskOnlyMentions.Any(option => sentence.Contains(option, StringComparison.Ordinal)))
            .Select(sentence => $"{sentence}. ")).TrimEnd();

    public static IEnumerable<Warning> OfLadder(IReadOnlyList<ForecastRow> rows, LossSeries book) =>
        new[] { UntestedLevel(rows.Max(row => row.Level)), BeyondValue(rows, book) }.OfType<Warning>();

    public static IEnumerable<Warning> OfData(PositionLosses losses) => new[]
    {
        ShortHistory(NextLoss.FromFirstMove(losses.Total).Count),
        Hedged(losses),
        NotDailyMarketData(losses.Total),
        FlatPositions(losses),
    }.OfType<Warning>();

    /// <summary>Positions that cancel so nearly that what is left is the rounding of their prices.</summary>
    public static Warning? Hedged(PositionLosses losses)
    {
        static double Spread(LossSeries series) => Moments.Of(NextLoss.Window(series)).Deviation;
        var share = Spread(losses.Total) / losses.Series.Sum(Spread);

        // Whole cents can leave a hundredth of the legs' moves. But the next row undoes a price's rounding, so that
        // such a book's losses correlate with the row before at about -1/2.
        var isUndone = Moments.Autocorrelation(Moments.Centred(NextLoss.Window(losses.Total)), 1) < UndoneCorrelation;
        var isNoise = share < NoiseShare || (isUndone && share < NoiseShareIfUndone);
        return !isNoise ? null : new Warning(
            "hedged-to-noise",
            Invariant($"The positions cancel: the book moves {share:G2} times as much as they do, which is rounding ")
                + "noise and no risk that a forecast can measure. Whatever could break the hedge is not in this data; "
                + "give each leg its own prices.");
    }

    public static Warning? OfRecord(ForecastWalk walk) => walk.Record switch
    {
        null => new Warning("no-backtest", $"The model has no record on this book. {walk.Reason}"),
        { TrafficLight: not TrafficLight.Green } record => new Warning(
            "breached-too-often",
            $"On this book's history the model's 99% VaR was breached {Wording.Count(record.Breaches, "time")} where "
                + Invariant($"{record.ExpectedBreaches:N1} were due, so its figures may be too low. ")
                + "Rely on the worst case for a wrong tail."),
        { Forecasts: < BaselYear.Length } record => new Warning(
            "short-backtest",
            $"The model's record on this book is {Wording.Count(record.Forecasts, "forecast")}, and the traffic light "
                + $"is made for {BaselYear.Length}. On so few a wrong model is green too."),
        _ => null,
    };

    public static Warning NoDependence(LossSeries book) => new(
        "no-worst-year",
        book.Count < RollingShortfall.Year
            ? $"The worst year and the stressed ES need {RollingShortfall.Year} losses, and there are {book.Count}. "
                + "Give more data, or `dependence-delta`."
            : "The book lost nothing even in its worst rows, so the record cannot say how its diversification varies. "
                + "Give `dependence-delta`.");

    public static Warning? Unfitted(IReadOnlyList<string> names) => names.Count == 0 ? null : new Warning(
        "position-not-fitted",
        $"The model cannot be fitted to {Wording.Names(names)}, whose losses move too seldom or in equal steps. "
            + "Their own ES is that of their latest losses as they are.");

    public static Warning? WithoutMean(IReadOnlyList<string> names) => names.Count == 0 ? null : new Warning(
        "infinite-position-shortfall",
        $"The fitted tail of {Wording.Names(names)} has no mean, so their own ES is infinite, and so "
            + "is any sum that holds it. Look for stale or wrong prices.");

    private static Warning? UntestedLevel(double level) => level <= HighestTestedLevel ? null : new Warning(
        "untested-level",
        Invariant($"The model is tested up to the level {HighestTestedLevel}. At {level} it is far beyond its losses, ")
            + "and the figures rest on the shape that it assumes.");

    private static Warning? BeyondValue(IEnumerable<ForecastRow> rows, LossSeries book)
    {
        var largest = rows.SelectMany(row => new[] { row.RobustExpectedShortfall, row.UndiversifiedShortfall }).Max();
        return (largest, book.GreatestPossibleLoss) is ({ } loss, { } value) && loss > value
            ? new Warning(
                "loss-exceeds-value",
                $"The ladder reaches {Wording.Amount(loss)}, and this long-only book is worth {Wording.Amount(value)}. "
                    + "The fitted tail has no end, so read any figure above that value as the loss of everything.")
            : null;
    }

    private static Warning? ShortHistory(int losses) => losses >= BlendPotModel.Window ? null : new Warning(
        "short-history",
        Invariant($"The forecast rests on {losses:N0} losses, where the model is made for {BlendPotModel.Window:N0}. ")
            + "Its tail is mostly assumed, and the record may hold no storm. Give a longer history if there is one.");

    private static Warning? NotDailyMarketData(LossSeries book)
    {
        const string longRun = "For claims, weather and the like, use the long-run figures of a risk analysis.";
        var reason = book.Period switch
        {
            _ when !SerialDependence.HasBothSigns(book.Losses) => $"these values are nearly all of one sign. {longRun}",
            _ when NextLoss.StillShare(book) is > MostStillShare and var still =>
                Invariant($"{100 * still:0}% of the latest losses are 0. It takes those for calm, so its figures ")
                    + "can be far out. Compare with historical simulation, or use longer periods.",
            RowPeriod.Event => $"these dates repeat or keep no step, so the forecast is for one more row. {longRun}",
            RowPeriod.Observation when book.Dates is not null =>
                "these rows do not each span a day. The forecast is for one more, where the model is untested.",
            RowPeriod.Day or RowPeriod.Observation => null,
            var period => $"these rows are a {period.Noun()} apart. "
                + $"The forecast is for the next {period.Noun()}, where the model is untested.",
        };
        return reason is null
            ? null
            : new Warning("not-daily-market-data", $"The model is made for daily market data, but {reason}");
    }

    private static Warning? FlatPositions(PositionLosses losses)
    {
        string[] flat = [.. losses.Names.Where((_, k) => FlatEnding.Rows(losses.Series[k].Losses) > 0)];
        return flat.Length == 0 || FlatEnding.Rows(losses.Total.Losses) > 0 ? null : new Warning(
            "flat-ending",
            $"The losses of {Wording.Names(flat)} end flat, as in a trading halt or with stale prices. "
                + "The model takes that for calm, so their part of the forecast is too low.");
    }
}
