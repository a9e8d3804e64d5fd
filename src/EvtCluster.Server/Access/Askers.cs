using EvtCluster.Grains.Silos;

namespace EvtCluster.Server.Access;

internal static class Askers
{
    /// <summary>The request's key, whose work stops when its connection closes.</summary>
    public static Asker Asker(this HttpContext context) => new(context.Caller().Name, context.RequestAborted);
}
