using System.Text;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports.Books;
using Microsoft.AspNetCore.Http.HttpResults;

namespace EvtCluster.Server.Api;

/// <summary>The API's answers that are files, or nothing.</summary>
internal static class Documents
{
    public const string CsvType = "text/csv; charset=utf-8";
    private const string JsonType = "application/json; charset=utf-8";

    public static IResult Of(JointModel model) => TypedResults.Text(model.ToJson(), JsonType);

    public static IResult Csv(string name, string text) =>
        TypedResults.File(Encoding.UTF8.GetBytes(text), CsvType, $"{name}.csv");

    public static IResult Report(string portfolio, PortfolioView view) =>
        TypedResults.File(
            Encoding.UTF8.GetBytes(RiskReport.Render(view)), "text/html; charset=utf-8", $"{portfolio}-report.html");

    public static async Task<NoContent> NothingAfter(Task change)
    {
        await change;
        return TypedResults.NoContent();
    }
}
