using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Adds one of a snapshot's two joint models, or the reason why it cannot be fitted.</summary>
[GenerateSerializer, Immutable, Alias("evt.joint-fit-task")]
internal sealed record JointFitTask(Snapshot Draft, bool NextBlock) : IWorkerTask<Snapshot>
{
    public async Task<Snapshot> RunAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var book = await services.GetRequiredService<Snapshots>().BookAsync(Draft);
        var networks = services.GetRequiredService<ClusterSettings>().Networks;
        var options = Draft.Definition.Joint! with { Filter = NextBlock };
        try
        {
            var fit = await Computing.OnOwnThread(() => JointFitter.Fit(book.Losses, options, networks, cancellation));
            return NextBlock ? Draft with { NextBlock = fit } : Draft with { Joint = fit };
        }
        catch (InputException refusal) when (NextBlock || options is { Block: null, NeedsNetworks: false })
        {
            // The book's own VaR and ES need no joint model, so only one that was asked for is a reason to refuse.
            return NextBlock
                ? Draft with { NextBlockFailure = refusal.Message }
                : Draft with { JointFailure = refusal.Message };
        }
    }
}
