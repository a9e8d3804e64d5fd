using System.Data.Common;
using EvtCluster.Server.Access;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Hosting;

internal static class Probes
{
    private static readonly TimeSpan StoreTime = TimeSpan.FromSeconds(2);

    public static void MapProbes(this IEndpointRouteBuilder routes)
    {
        // Liveness ignores the store: restarting every silo would not bring a database back.
        routes.MapGet("/healthz", () => TypedResults.Text("ok\n")).Open().WithTags("Probes")
            .WithSummary("The process answers.");
        routes.MapGet("/readyz", ReadyAsync).Open().WithTags("Probes")
            .WithSummary("The silo is an active member and its store answers.");
    }

    private static async Task<IResult> ReadyAsync(
        ISiloStatusOracle silo, IHostApplicationLifetime lifetime, DocumentStore store)
    {
        if (silo.CurrentStatus != SiloStatus.Active || lifetime.ApplicationStopping.IsCancellationRequested)
        {
            return TypedResults.Problem(
                "The silo is joining or leaving the cluster.", statusCode: StatusCodes.Status503ServiceUnavailable);
        }

        try
        {
            await store.PingAsync().WaitAsync(StoreTime);
            return TypedResults.Text("ready\n");
        }
        catch (Exception fault) when (fault is DbException or TimeoutException)
        {
            return TypedResults.Problem(
                "The store does not answer.", statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }
}
