using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using EvtCluster.Tables;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Portfolios;

/// <summary>All the arithmetic of a refit, as a worker does it. It stores nothing.</summary>
/// <param name="Draft">Its models are fitted unless the portfolio has stored a snapshot with its id.</param>
/// <param name="Level">That of the headline figures.</param>
[GenerateSerializer, Immutable, Alias("evt.fit-task")]
internal sealed record FitTask(string Portfolio, Snapshot Draft, double Level) : IWorkerTask<BookFit>
{
    public async Task<BookFit> RunAsync(IServiceProvider services, CancellationToken cancellation)
    {
        var snapshots = services.GetRequiredService<Snapshots>();
        var networks = services.GetRequiredService<ClusterSettings>().Networks;
        var stored = await snapshots.FindAsync(Portfolio, Draft.Stamp.Id);
        var book = await snapshots.BookAsync(Draft);
        return await Computing.OnOwnThread(() =>
        {
            var risk = BookRisk.Of(book, Draft.RiskOptions().At(Level), cancellation);
            var snapshot = stored ?? WithJointModel(book, networks, cancellation);
            var stressHorizon = snapshot.Joint is { } joint ? BookRisk.WorstOf(joint.Block) : null;
            return new BookFit
            {
                Snapshot = snapshot,
                Headline = risk.Headline() with { StressHorizon = stressHorizon },
                Warnings = [.. risk.Warnings.Concat(snapshot.JointWarnings()).Distinct()],
                LastDate = book.Losses.Total.Dates?[^1],
            };
        });
    }

    private Snapshot WithJointModel(Book book, INetworkEstimator? networks, CancellationToken cancellation)
    {
        try
        {
            return Draft with { Joint = JointFitter.Fit(book.Losses, Draft.Definition.Joint!, networks, cancellation) };
        }
        catch (InputException refusal) when (Draft.Definition.Joint is { Block: null, NeedsNetworks: false })
        {
            // The book's own VaR and ES need no joint model, so only one that was asked for is a reason to refuse.
            return Draft with { JointFailure = refusal.Message };
        }
    }
}

/// <summary>A snapshot with the figures that a portfolio keeps of it.</summary>
[GenerateSerializer, Immutable, Alias("evt.book-fit")]
internal sealed record BookFit
{
    [Id(0)]
    public required Snapshot Snapshot { get; init; }

    [Id(1)]
    public required Headline Headline { get; init; }

    [Id(2)]
    public required Warning[] Warnings { get; init; }

    /// <summary>The last day on which the book's own assets all have a value; null for undated data.</summary>
    [Id(3)]
    public DateOnly? LastDate { get; init; }

    public SnapshotStamp Stamp => Snapshot.Stamp;
}
