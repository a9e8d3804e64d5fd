using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Server.Views;

/// <summary>
/// Why a forecast changed and how past ones fared, for the pages, the terminal and the workbook alike.
/// </summary>
internal static class HistoryTables
{
    public static string TitleOf(Explanation change) =>
        $"The {Percent(change.Level)} ES of the next {change.Period.Noun()}, from {change.From.AsOf:O} to "
        + $"{change.To.AsOf:O}, in {PortfolioView.UnitLabel(change.Unit)}";

    public static (string Name, double Change)[] Steps(Explanation change) =>
    [
        ("Positions: the new book on the old market", change.Parts.Positions),
        ("Market: new and corrected data", change.Parts.Market),
        ("Model: the refit", change.Parts.Model),
    ];

    /// <summary>Such as "2001-01-02, as reported".</summary>
    public static string NameOf(ExplainedDay day) => day.Basis switch
    {
        FitBasis.Present => $"{day.AsOf:O}, now",
        FitBasis.Reported => $"{day.AsOf:O}, as reported",
        _ => $"{day.AsOf:O}, {OptionText.Name(day.Basis)}",
    };

    public static FigureTable Causes(Explanation change) => new(
        TitleOf(change),
        ["Step", "ES"],
        [
            [NameOf(change.From), Entry.Amount(change.From.ExpectedShortfall)],
            .. Steps(change).Select(step => new[] { step.Name, Entry.Change(step.Change) }),
            [NameOf(change.To), Entry.Amount(change.To.ExpectedShortfall)],
        ]);

    /// <param name="most">The lines to list, those that moved most.</param>
    public static FigureTable Movers(Explanation change, int most = int.MaxValue)
    {
        return new FigureTable(
            $"The lines whose contributions moved most, in {PortfolioView.UnitLabel(change.Unit)}",
            ["Line", "Change", "From trading", "From the market and model", "Before", "After"],
            [.. change.Lines.Take(most).Select(Row)]);

        Entry[] Row(LineChange line) =>
        [
            line.Name,
            Entry.Change(line.Change, change.To.ExpectedShortfall),
            Entry.Change(line.Positions, change.To.ExpectedShortfall),
            Entry.Change(line.MarketAndModel, change.To.ExpectedShortfall),
            Entry.Amount(line.Before),
            Entry.Amount(line.After),
        ];
    }

    /// <summary>The light as it was recorded, and beside it the one that corrected data would give.</summary>
    public static IEnumerable<(string Name, string Value, string Detail)> Lights(PortfolioRecord record)
    {
        yield return record.LastYear is { } year
            ? ("Basel light", LightOf(year), Score(year, record.Level))
            : ("Basel light", "none", "no forecast has met its loss yet");
        if (record.CorrectedLastYear is { } corrected)
        {
            yield return ("On corrected data", LightOf(corrected), Score(corrected, record.Level));
        }
    }

    public static IEnumerable<(string Name, string Value)> LightsInWords(PortfolioRecord record) =>
        Lights(record).Select(light => (light.Name, $"{light.Value}: {light.Detail}"));

    /// <param name="most">The days to list, the latest first.</param>
    public static FigureTable Record(PortfolioRecord record, int most = int.MaxValue)
    {
        return new FigureTable(
            $"The {Percent(record.Level)} forecasts as they were issued, in {PortfolioView.UnitLabel(record.Unit)}",
            ["As of", "Unit then", "VaR", "Loss", "Outcome", "Corrected loss", "Then", "Loss on", "ES", "Replaced VaR"],
            [.. record.Days.Reverse().Take(most).Select(Row)])
        {
            Note = "A loss is that of the positions then held, as the data first showed it, and a gain is negative. "
                + "A correction never rewrites it. A replaced VaR was issued earlier on that day.",
        }.WithoutEmptyColumns();

        Entry[] Row(RecordedDay day) =>
        [
            Entry.Day(day.AsOf),
            day.Unit == record.Unit ? null : PortfolioView.UnitLabel(day.Unit),
            Entry.Amount(day.ValueAtRisk, "∞"),
            Entry.Amount(day.Loss),
            Outcome(day.Breach),
            Entry.Amount(day.Corrected?.Loss),
            Outcome(day.Corrected?.Breach),
            Entry.Day(day.Date),
            Entry.Amount(day.ExpectedShortfall, "∞"),
            day.Replaced is [] ? null : string.Join("; ", day.Replaced.Select(earlier => Amount(earlier.ValueAtRisk))),
        ];
    }

    private static Entry Outcome(bool? isBreach) => isBreach switch
    {
        true => Entry.Badge("breach"),
        false => "within",
        null => Entry.None,
    };

    private static string LightOf(BaselYear year) => ForecastWords.Light(year.TrafficLight, year.Forecasts);

    private static string Score(BaselYear year, double level) =>
        $"{year.Breaches} of the last {Wording.Count(year.Forecasts, "forecast")} breached, "
        + $"{Rough(year.Forecasts * Level.Of(level).Tail)} due";
}
