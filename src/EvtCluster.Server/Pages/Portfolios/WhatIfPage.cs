using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>Other positions beside the current book. Nothing is saved, so a viewer may ask too.</summary>
internal static class WhatIfPage
{
    private const string Tab = "/what-if";
    private const string Id = "compared";

    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet("/portfolios/{name}" + Tab, async (string name, HttpContext context, IGrainFactory grains) => Show(
                context, await grains.GetGrain<IPortfolioGrain>(name).GetAsync(),
                Parts.Empty("Change the positions and press Compare. Nothing is saved.")))
            .Guarded(Role.Viewer, Subject.Portfolio);
        pages.MapPost("/portfolios/{name}" + Tab, CompareAsync).Guarded(Role.Viewer, Subject.Portfolio);
    }

    private static IResult Show(HttpContext context, Portfolio portfolio, Html comparison) =>
        PortfolioPages.Show(context, portfolio.Name, Tab, Page.Grid(
        context.Form($"/portfolios/{portfolio.Name}{Tab}",
            Html.Join(PositionText.Field(portfolio.Definition.Positions), Forms.Submit("Compare", "Comparing…")), Id),
        Html.Of($"""<div id="{Id}" role="status">{comparison}</div>""")));

    private static async Task<IResult> CompareAsync(string name, HttpContext context, IGrainFactory grains)
    {
        var positions = PositionText.Read(context.Request)
            ?? throw new InputException("There are no positions. Give at least one asset and its exposure.");
        var control = grains.GetGrain<IPortfolioControl>(name);
        var (current, other) =
            (await control.AskRiskAsync([], null), await control.AskRiskAsync([], positions.Exposures.ToDictionary()));
        (string Name, Func<RiskRow, double?> Of)[] figures =
        [
            ("VaR", row => row.ValueAtRisk),
            ("ES", row => row.ExpectedShortfall),
            ("worst-case VaR", row => row.RobustValueAtRisk),
            ("worst-case ES", row => row.RobustExpectedShortfall),
        ];
        var rows =
            from pair in current.Risk.Rows.Zip(other.Risk.Rows)
            from figure in figures.Take(current.Risk.Ball is null ? 2 : 4)
            let values = (Now: figure.Of(pair.First), Then: figure.Of(pair.Second))
            select new[]
            {
                $"{Percent(Math.Round(pair.First.Level, 8))} {figure.Name}",
                Amount(values.Now),
                Amount(values.Then),
                Rise(values.Now, values.Then),
            };
        return Show(context, await grains.GetGrain<IPortfolioGrain>(name).GetAsync(), Html.Join(
            Table(["Figure", "Current book", "What if", "Change"], rows,
                $"In {PortfolioView.UnitLabel(other.Snapshot.Unit)}, on version "
                + $"{other.Snapshot.Data.Number} of the data"),
            Warnings([.. positions.Warnings, .. other.Risk.Warnings])));
    }
}
