using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Api;

/// <summary>A portfolio as a file for people to read.</summary>
internal static class DeskRoutes
{
    public static void MapDesk(this IEndpointRouteBuilder api)
    {
        var one = api.MapGroup("/portfolios/{name}");
        one.MapGet("/report", ReportAsync)
            .For(Role.Viewer, Subject.Portfolio, "The HTML report of the present fit, or of a past day's.")
            .Reads(ViewOptions.Flags).GivesFile("text/html");

        one.MapGet("/export.xlsx", WorkbookAsync)
            .For(Role.Viewer, Subject.Portfolio, "Everything on the portfolio's pages, as a workbook.")
            .Reads(WorkbookFlags).GivesFile(Workbook.MediaType);
    }

    /// <summary>A workbook is of a day, and not of a sweep.</summary>
    public static IReadOnlyList<Flag> WorkbookFlags { get; } =
        [.. ViewOptions.Flags.Where(flag => flag.Name != "sweeps")];

    private static async Task<IResult> ReportAsync(string name, HttpContext context, PortfolioViews views) =>
        Documents.Report(
            name, await views.OfAsync(context.Question(name), ViewOptions.Parse(context.Request.QueryOptions())));

    private static async Task<IResult> WorkbookAsync(string name, HttpContext context, PortfolioWorkbook workbook)
    {
        var given = context.Request.QueryOptions();
        Flag.RefuseUnknown(given.Keys, WorkbookFlags);
        var file = await workbook.WriteAsync(context, name, ViewOptions.Parse(given));
        return TypedResults.File(file, Workbook.MediaType, $"{name}.xlsx");
    }
}
