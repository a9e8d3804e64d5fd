using System.Data.Common;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Storage;
using EvtCluster.Storage.Documents;
using Microsoft.AspNetCore.Http.HttpResults;

namespace EvtCluster.Server.Hosting;

internal static class Probes
{
    private static readonly TimeSpan StoreTime = TimeSpan.FromSeconds(2);

    public static void MapProbes(this IEndpointRouteBuilder routes)
    {
        // Liveness ignores the store: restarting every silo would not bring a database back.
        routes.MapGet("/healthz", () => TypedResults.Text("ok\n")).Open().WithTags("Probes")
            .WithSummary("The process answers.").GivesFile("text/plain");
        routes.MapGet("/readyz", ReadyAsync).Open().WithTags("Probes")
            .WithSummary("The silo is an active member and its store answers and has room.").GivesFile("text/plain");
    }

    private static async Task<IResult> ReadyAsync(
        ISiloStatusOracle silo, IHostApplicationLifetime lifetime, DocumentStore store)
    {
        if (silo.CurrentStatus != SiloStatus.Active || lifetime.ApplicationStopping.IsCancellationRequested)
        {
            return NotReady("The silo is joining or leaving the cluster.");
        }

        try
        {
            await store.PingAsync().WaitAsync(StoreTime);
            return TypedResults.Text("ready\n");
        }
        catch (Exception fault) when (fault is DbException or TimeoutException)
        {
            return NotReady(fault is StoreFullException
                ? "The store's disk is full."
                : "The store does not answer, or takes no writes.");
        }
    }

    private static ProblemHttpResult NotReady(string cause) =>
        TypedResults.Problem(cause, statusCode: StatusCodes.Status503ServiceUnavailable);
}
