namespace EvtCluster.Grains.Silos;

/// <summary>Whom a computation is for.</summary>
/// <param name="Name">A key's name. Threads are shared equally among these names.</param>
/// <param name="Cancellation">Cancelled once the answer is no longer wanted, as when a request is abandoned.</param>
internal readonly record struct Asker(string Name, CancellationToken Cancellation)
{
    /// <summary>The service itself, as when it refits after an append. All its work counts as one key's.</summary>
    public static Asker Service { get; } = new("(service)", CancellationToken.None);

    /// <summary>Programs that call grains through Orleans' gateway, which knows no keys.</summary>
    public static Asker Gateway { get; } = new("(gateway)", CancellationToken.None);
}
