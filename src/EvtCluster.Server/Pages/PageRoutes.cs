using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Areas;
using EvtCluster.Server.Hosting;
using Orleans.Dashboard;

namespace EvtCluster.Server.Pages;

/// <summary>
/// Marks a route that a browser uses: strangers are sent to sign in, forms need their token, and failures are pages.
/// </summary>
/// <param name="Takes">The file that its form may carry, which sets how large the form may be.</param>
internal sealed record PageRoute(FormUpload Takes = FormUpload.None)
{
    public long MostBytes(ServiceLimits limits) => Takes switch
    {
        FormUpload.Data => limits.UploadMegabytes << 20,
        FormUpload.Positions => ServiceLimits.PositionsMegabytes << 20,
        _ => ServiceLimits.JsonBytes,
    };
}

internal enum FormUpload
{
    None,
    Positions,
    Data,
}

internal static class PageRoutes
{
    public const string OrleansDashboard = "/orleans";

    public static void MapPages(this WebApplication app)
    {
        var pages = app.MapGroup("").WithMetadata(new PageRoute()).ExcludeFromDescription();
        Asset(pages, "desk.css", "text/css", Page.Style);
        Asset(pages, "desk.js", "text/javascript");
        Asset(pages, "icon.svg", "image/svg+xml");
        foreach (var area in IServiceArea.All)
        {
            area.MapPages(pages);
        }

        app.MapOrleansDashboard(OrleansDashboard).WithMetadata(new PageRoute()).Guarded(Role.Admin, Subject.Everything)
            .ExcludeFromDescription();
    }

    public static Stream Resource(string name) => typeof(PageRoutes).Assembly.GetManifestResourceStream(name)!;

    private static void Asset(IEndpointRouteBuilder pages, string name, string type, string before = "")
    {
        using var reader = new StreamReader(Resource(name));
        var text = before + reader.ReadToEnd();
        pages.MapGet($"/assets/{name}", () => TypedResults.Text(text, $"{type}; charset=utf-8")).Open();
    }
}
