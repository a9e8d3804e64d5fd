using EvtCluster.Extremes;
using EvtCluster.Grains.Workers;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages;

/// <summary>The silos, their workers, the queue and what has failed.</summary>
internal static class ClusterPage
{
    private const int RecentJobs = 200;

    public static void Map(IEndpointRouteBuilder pages) =>
        pages.MapGet("/cluster", ShowAsync).Guarded(Role.Admin, Subject.Everything);

    private static async Task<IResult> ShowAsync(HttpContext context, ClusterView view, Listings listings)
    {
        var cluster = await view.ReadAsync();
        var failed = (await listings.JobsAsync(context.Caller(), new Paging(Limit: RecentJobs))).Items.Where(
            job => job.Failures.Length > 0)
            .ToArray();
        var workers = cluster.Silos.SelectMany(silo => silo.Workers).ToArray();
        return context.Show("Cluster", Place.Cluster, Parts.Live("cluster", 2, Html.Join(
            Figures.Tiles(
                (
                    "Silos",
                    $"{cluster.Silos.Count(silo => silo.Health == "active")}",
                    $"active, of {cluster.Silos.Count}"),
                ("Workers", $"{workers.Count(worker => worker.Job is not null)}", $"busy, of {workers.Length}"),
                ("Queue", $"{cluster.Queue.Sum(job => job.Total - job.Finished - job.Failures.Length)}",
                    $"cells in {cluster.Queue.Count} job(s)"),
                ("Failed cells", $"{failed.Sum(job => job.Failures.Length)}", $"in the last {RecentJobs} jobs")),
            Page.Section("Silos", Parts.Words(
                ["Silo", "Health", "Role", "Devices", "CPU", "Memory", "Grains", "Address", "Version"],
                cluster.Silos.Select(Row))),
            Page.Section("Workers", workers.Length == 0
                ? Parts.Empty(
                    "There is no worker, so jobs wait. Start one with 'evt serve --role worker' on the same store.")
                : Parts.Words(
                    ["Worker", "Device", "Portfolio", "Running", "Progress", "Cells done"], workers.Select(Row))),
            Page.Section(
                "Queue", cluster.Queue.Count == 0 ? Page.Note("Nothing is waiting.") : JobPages.Table(cluster.Queue)),
            Page.Section(
                "Failed cells",
                failed.Length == 0 ? Page.Note("No recent cell has failed.") : JobPages.Failures(context, failed)))),
            Parts.LinkButton($"{PageRoutes.OrleansDashboard}/", "Orleans dashboard"));
    }

    private static Html[] Row(SiloStatusLine silo) =>
    [
        Html.Text(silo.Name),
        Parts.Badge(silo.Health),
        Html.Text(silo.Role is { } role ? OptionText.Name(role) : "–"),
        Html.Text(silo.Devices.Count == 0
            ? "–"
            : string.Join(
                ", ", silo.Devices.CountBy(device => device).Select(slots => $"{slots.Value} × {slots.Key}"))),
        silo.CpuPercent is { } percent
            ? Html.Of($"<time>{Parts.Meter(Math.Min(1, percent / 100), $"{percent:0}%")}</time>")
            : Parts.Dash,
        silo.MemoryBytes is { } bytes ? Html.Of($"<time>{bytes >> 20:N0} MB</time>") : Parts.Dash,
        Html.Of($"{silo.Grains:N0}"),
        Html.Text(silo.Address),
        Html.Text(silo.Version?.Split('+')[0]),
    ];

    private static Html[] Row(WorkerStatus worker) =>
    [
        Html.Text(worker.Name),
        Html.Text(worker.Device),
        worker.Portfolio is null ? Parts.Dash : Parts.PortfolioLink(worker.Portfolio),
        worker.Job is null ? Html.Text("idle") : Parts.Link($"/jobs/{worker.Job}", worker.Cell ?? ""),
        worker.Job is null ? Parts.Dash : Parts.Meter(worker.Progress, Figures.Percent(worker.Progress, 0)),
        Html.Of($"{worker.CellsDone:N0}"),
    ];
}
