using System.Collections.Concurrent;
using EvtCluster.Grains;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Cluster.Tests;

/// <summary>
/// One service with a book, whose tests run in turn. Each gives its own budgets the steps that their trainings take
/// first.
/// </summary>
public sealed class JobRig : IAsyncLifetime
{
    internal ConcurrentDictionary<double, Action<CancellationToken>> Steps { get; } = [];

    internal ScriptedEngine Engine =>
        field ??= new((request, cancellation) => Steps.GetValueOrDefault(request.Delta)?.Invoke(cancellation));

    internal TestService Service { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Service = await TestService.StartAsync(
            new ClusterSettings { Devices = ["cpu", "cpu"], ManagedEngine = Engine });
        await Service.Admin.PutBookAsync("book", rows: 600);
    }

    public ValueTask DisposeAsync() => Service.DisposeAsync();

    internal T Get<T>()
        where T : notnull => Service.Services.GetRequiredService<T>();
}

[CollectionDefinition(nameof(JobRig))]
public sealed class JobRigUsers : ICollectionFixture<JobRig>;
