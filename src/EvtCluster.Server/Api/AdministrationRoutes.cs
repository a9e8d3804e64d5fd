using EvtCluster.Grains;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Api;

internal static class AdministrationRoutes
{
    public static void MapAdministration(this IEndpointRouteBuilder api)
    {
        api.MapGet("/me", ApiKey (HttpContext context) => context.Caller())
            .For(Role.Viewer, Subject.Lists, "The caller's own key.");

        api.MapGet("/keys", (Listings listings, [AsParameters] Paging paging) => listings.KeysAsync(paging))
            .For(Role.Admin, Subject.Everything, "List keys, revoked ones too.");

        api.MapPost("/keys", async (HttpContext context, KeyRing keys) =>
                TypedResults.Created(
                    (string?)null,
                    await keys.IssueAsync(await context.Request.JsonAsync<KeyRequest>(), context.Caller().Name)))
            .For(Role.Admin, Subject.Everything, "Make a key. Its secret is shown only here.").Takes<KeyRequest>();

        api.MapDelete("/keys/{name}", (string name, HttpContext context, KeyRing keys) =>
                Documents.NothingAfter(keys.RevokeAsync(Names.Checked("key", name), context.Caller().Name)))
            .For(Role.Admin, Subject.Everything, "Revoke a key, which ends its sessions.");

        api.MapGet("/changes", (Listings listings, [AsParameters] Paging paging) => listings.ChangesAsync(paging))
            .For(Role.Admin, Subject.Everything, "Who changed what, newest first.");

        api.MapGet("/cluster", (ClusterView cluster) => cluster.ReadAsync())
            .For(Role.Admin, Subject.Everything, "The silos, what their workers run, and the queue.");

        api.MapPost("/cluster/prune", (int days, HttpContext context, Pruning pruning) =>
            pruning.RunAsync(days, context.Caller().Name))
            .For(
                Role.Admin,
                Subject.Everything,
                "Delete the jobs that ended more than so many days ago. Data, fits and runs stay.");
    }
}
