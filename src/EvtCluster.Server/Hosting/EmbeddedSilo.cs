using EvtCluster.Grains;
using EvtCluster.Storage;

namespace EvtCluster.Server.Hosting;

/// <summary>A silo inside the command that uses it, with no web server and no gateway.</summary>
internal sealed class EmbeddedSilo(IHost host) : IAsyncDisposable
{
    public IServiceProvider Services => host.Services;

    public IGrainFactory Grains => Services.GetRequiredService<IGrainFactory>();

    public static async Task<EmbeddedSilo> StartAsync(
        ClusterSettings settings, Database database, CancellationToken cancellation)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddEvtConsole(LogLevel.Critical, ownLevel: LogLevel.Error);
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder.UseOrleans(silo => silo.UseEvtCluster(settings, database, new SiloNetwork()));
        var silo = new EmbeddedSilo(builder.Build());
        await silo.StartAsync(cancellation);
        return silo;
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
    }

    private Task StartAsync(CancellationToken cancellation) => host.StartAsync(cancellation);
}
