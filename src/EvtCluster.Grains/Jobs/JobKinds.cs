using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Sweeps;

namespace EvtCluster.Grains.Jobs;

internal static class JobKinds
{
    public static IReadOnlyList<JobDescriptor> All { get; } = [new SweepJob(), new BacktestJob(), new CalibrationJob()];

    public static JobDescriptor Descriptor(this JobKind kind) =>
        All.FirstOrDefault(descriptor => descriptor.Kind == kind) ?? throw new InputException(
            $"There is no kind of job '{kind}'. Choose one of: {string.Join(", ", All.Select(known => known.Name))}.");
}
