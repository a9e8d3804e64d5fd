using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>The forecasts that were issued, against the losses of the positions then held.</summary>
internal static class RecordTab
{
    public const string Path = "/record";
    private const int MostDays = 260;

    public static void Map(IEndpointRouteBuilder pages) =>
        pages.MapGet("/portfolios/{name}" + Path, ShowAsync).Guarded(Role.Viewer, Subject.Portfolio);

    private static async Task<IResult> ShowAsync(string name, HttpContext context, HistoryQueries history)
    {
        var record = await history.RecordAsync(context.QuestionOfDay(name));
        return PortfolioPages.Show(context, name, Path, record.Days.Length == 0
            ? Parts.Empty("No forecast has been issued. A portfolio on dated data issues one at each fit.")
            : Html.Join(
                Figures.Tiles(HistoryTables.Lights(record)),
                Chart(record),
                HistoryTables.Record(record, MostDays).ToHtml(),
                Html.If(record.Days.Length > MostDays, Page.Note("The workbook has the earlier days too."))));
    }

    private static Html Chart(PortfolioRecord record)
    {
        var days = Array.FindAll(record.Days, day => day.Loss is not null && day.Unit == record.Unit);
        var title = $"The {Figures.Percent(record.Level)} VaR as issued, against the loss that followed";
        var unit = PortfolioView.UnitLabel(record.Unit);
        var chart = new Chart(title, "Day of the loss", unit) { DateX = true, Wide = true }
            .Line("VaR", Of(day => day.ValueAtRisk), Ink.Blue)
            .Points("Loss", Of(day => day.Breach == true ? null : day.Loss), Ink.Grey, size: 3)
            .Points("Breach", Of(day => day.Breach == true ? day.Loss : null), Ink.Red, size: 4.5);
        if (days.Any(day => day.Corrected is not null))
        {
            chart.Points("Corrected loss", Of(day => day.Corrected?.Loss), Ink.Green, size: 3);
        }

        return Html.If(days.Length > 0, chart.ToHtml());

        IEnumerable<(double, double)> Of(Func<RecordedDay, double?> figure) =>
            days.Select(day => ((double)day.Date!.Value.DayNumber, figure(day) ?? double.NaN));
    }
}
