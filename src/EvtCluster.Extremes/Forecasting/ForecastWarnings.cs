using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Diagnostics;
using EvtCluster.Extremes.Volatility;
using static System.FormattableString;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>The reasons why a book's forecast should not be trusted, beyond those of the model's own fit.</summary>
internal static class ForecastWarnings
{
    private const double NoiseShare = 1e-3;

    // Of the model's warnings, the forecast says these in its own words, or has no figure that they concern.
    private static readonly string[] Replaced = ["garch-short-series", "small-sample", "no-semideviation"];

    public static IEnumerable<Warning> OfModel(IEnumerable<Warning> warnings) =>
        warnings.Where(warning => !Replaced.Contains(warning.Code));

    public static IEnumerable<Warning> OfData(PositionLosses losses) => new[]
    {
        ShortHistory(losses.Total), Hedged(losses), NotDailyMarketData(losses.Total), FlatPositions(losses),
    }.OfType<Warning>();

    /// <summary>Positions that cancel so nearly that what is left is the rounding of their prices.</summary>
    public static Warning? Hedged(PositionLosses losses)
    {
        static double Spread(LossSeries series) =>
            Moments.Of(series.Losses[Math.Max(0, series.Count - BlendPotModel.Window)..]).Deviation;
        var share = Spread(losses.Total) / losses.Series.Sum(Spread);
        return !(share < NoiseShare) ? null : new Warning(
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
            Invariant($"On this book's history the model's 99% VaR was breached {record.Breaches:N0} times where ")
                + Invariant($"{record.ExpectedBreaches:N1} were due, so its figures may be too low. ")
                + "Rely on the worst case for a wrong tail."),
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
            + "is any sum that holds it. "
            + "Look for stale or wrong prices.");

    private static Warning? ShortHistory(LossSeries book) => book.Count >= BlendPotModel.Window ? null : new Warning(
        "short-history",
        Invariant(
            $"The forecast rests on {book.Count:N0} losses, where the model is made for {BlendPotModel.Window:N0}. ")
            + "Its tail is mostly assumed, and the record may hold no storm. Give a longer history if there is one.");

    private static Warning? NotDailyMarketData(LossSeries book)
    {
        const string longRun = "For claims, weather and the like, use the long-run figures of a risk analysis.";
        var reason = book.Period switch
        {
            _ when !SerialDependence.HasBothSigns(book.Losses) => $"these values are nearly all of one sign. {longRun}",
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
