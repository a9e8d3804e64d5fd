using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Positions;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>What a report and a portfolio's page open with: the forecast, the use of limits and the light.</summary>
public static class Opening
{
    public static Html Of(PortfolioView view)
    {
        var limits = LimitTable.Of(view.Limits, view.Unit).ToHtml();
        if (view.Forecast is not { } forecast)
        {
            return Html.Join(
                Tile.Row([.. OwnTiles(view.Own), .. LimitTable.Tiles(view.Limits)]), Warnings(view.Warnings), limits);
        }

        var shortfallLimit = view.Limits.FirstOrDefault(
            use => use.Figure == LimitedFigure.ForecastExpectedShortfall && use.Level == forecast.Rows[0].Level);
        return Html.Join(
            Tile.Row([.. ForecastSection.Tiles(forecast).Select(Tile.Of), .. LimitTable.Tiles(view.Limits)]),
            Uncertainty(forecast.Rows[0]),
            limits,
            ForecastSection.Lead(
                forecast with { Warnings = [.. view.Warnings, .. forecast.Warnings] }, shortfallLimit?.Limit));
    }

    /// <summary>The size of the book and of its history, and the unit.</summary>
    public static string Scope(PortfolioView view)
    {
        // A gain for a rise of 1 is no sum of money, so it cannot be added to one.
        var size = view.Positions.Any(position => position.Valuation == Valuation.Sensitivity)
            ? ""
            : $", gross exposure {Amount(view.Exposures.Sum(Math.Abs))} and net {Amount(view.Exposures.Sum())}";
        var span = view.Losses.Total.Dates is [var first, .., var last] ? $" from {first:O} to {last:O}" : "";
        var unit = view.Unit is null
            ? "For prices and returns, loss units are the exposures' currency."
            : $"Amounts are in {view.Unit}.";
        return $"{Wording.Count(view.Exposures.Count, "position")}{size}. "
            + $"Losses of {Wording.Count(view.Losses.Total.Count, view.Period.Noun())}{span}. {unit}";
    }

    private static Html Uncertainty(ForecastRow row) =>
        row is { ValueAtRiskInterval: { } ofValue, ExpectedShortfallInterval: { } ofShortfall }
            ? Page.Note(
                $"At 95% confidence the VaR is {RiskSummary.Range(ofValue)}, and the ES "
                + $"{RiskSummary.Range(ofShortfall)}.")
            : Html.Empty;

    private static Tile[] OwnTiles(OwnModelView own)
    {
        var detail = $"{own.UnitName}, {own.HorizonWords}";
        return
        [
            new($"{own.LevelName} VaR", Amount(own.Headline.ValueAtRisk), detail),
            new($"{own.LevelName} ES", Amount(own.Headline.ExpectedShortfall), detail),
        ];
    }
}
