using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Jobs;

/// <summary>Computes one batch of a job's closed forms.</summary>
[GenerateSerializer, Immutable, Alias("evt.closed-forms-task")]
internal sealed record ClosedFormsTask([property: Id(0)] JobReference Job, [property: Id(1)] int[] Indexes)
    : IWorkerTask<CellResult[]>
{
    public async Task<CellResult[]> RunAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var plan = await services.GetRequiredService<JobPlans>().OfAsync(Job);
        return await plan.SolveAsync(Indexes, cancellation);
    }
}

/// <summary>Draws a job's verdict from its stored cells.</summary>
[GenerateSerializer, Immutable, Alias("evt.verdict-task")]
internal sealed record VerdictTask([property: Id(0)] JobReference Job) : IWorkerTask<NamedJson>
{
    public async Task<NamedJson> RunAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var plan = await services.GetRequiredService<JobPlans>().OfAsync(Job);
        var cells = await new JobRecords(services.GetRequiredService<DocumentStore>(), Job.Id).CellsAsync();
        return await Computing.OnOwnThread(() => plan.Conclude(cells, cancellation));
    }
}
