using EvtCluster.Grains;
using EvtCluster.Server.Hosting;
using EvtCluster.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Cluster.Tests;

/// <summary>The whole service inside the test's process, so that its clock and engine can be replaced.</summary>
internal sealed class TestService(Database database, Service service, ScratchFolder? ownFolder) : IAsyncDisposable
{
    public static ClusterSettings Usual => new() { Devices = ["cpu", "cpu"] };

    public Uri Url { get; } = new(service.Urls[0]);

    public ApiClient Admin => field ??= new ApiClient(Url);

    public IServiceProvider Services => service.Services;

    /// <param name="store">Null is a new SQLite file, which is removed afterwards.</param>
    public static async Task<TestService> StartAsync(
        ClusterSettings? settings = null,
        string? store = null,
        Func<ServiceOptions, ServiceOptions>? change = null,
        Action<IServiceCollection>? extend = null)
    {
        var folder = store is null ? new ScratchFolder() : null;
        var database = await Database.OpenAsync(
            store ?? folder!.File("store.db"), StoreUse.Service, _ => { }, CancellationToken.None);
        var options = new ServiceOptions
        {
            Urls = ["http://127.0.0.1:0"],
            Cluster = settings ?? Usual,
            AdminKey = ApiClient.AdminKey,
        };
        return new TestService(
            database,
            await Service.StartAsync(change?.Invoke(options) ?? options, database, extend, CancellationToken.None),
            folder);
    }

    public async ValueTask DisposeAsync()
    {
        Admin.Dispose();
        await service.DisposeAsync();
        await database.DisposeAsync();
        ownFolder?.Dispose();
    }
}

/// <summary>One service for a class of tests, each of which uses names of its own.</summary>
public sealed class SharedService : IAsyncLifetime
{
    internal TestService Service { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Service = await TestService.StartAsync();

    public ValueTask DisposeAsync() => Service.DisposeAsync();
}
