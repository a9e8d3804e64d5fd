namespace EvtCluster.Server.Hosting;

/// <summary>Leaves Ctrl-C and SIGTERM to the command, which stops the host itself.</summary>
internal sealed class CallersLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
