using System.Collections.Concurrent;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Cluster.Tests;

/// <summary>
/// The managed engine, with a step before each training in which a test can hold it up or make it fail.
/// </summary>
internal sealed class ScriptedEngine(Action<StressRequest, CancellationToken> before) : IAdversaryEngine
{
    public ConcurrentQueue<StressRequest> Begun { get; } = new();

    public int Calls(int delta) => Begun.Count(request => request.Delta == delta);

    public TrainedAdversary Train(
        JointModel model, StressRequest request, IProgress<double>? progress, CancellationToken cancellation)
    {
        Begun.Enqueue(request);
        before(request, cancellation);
        return new ManagedEngine().Train(model, request, progress, cancellation);
    }
}
