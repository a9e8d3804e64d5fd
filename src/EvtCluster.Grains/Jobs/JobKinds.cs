using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Sweeps;

namespace EvtCluster.Grains.Jobs;

internal static class JobKinds
{
    public static IReadOnlyList<JobDescriptor> All { get; } =
        [new SweepJob(), new BacktestJob(), new CalibrationJob(), new JointBacktestJob()];

    /// <summary>Whether the job is about the next block's model, and not the long-run one.</summary>
    public static bool IsFiltered(this JobRequest request) => request.Flags?.GetValueOrDefault("filter") is { } text
        ? Flag.IsOn("filter", text)
        : request.Options?.IsFiltered() == true;

    public static JobDescriptor Descriptor(this JobKind kind) =>
        All.FirstOrDefault(descriptor => descriptor.Kind == kind) ?? throw new InputException(
            $"There is no kind of job '{kind}'. Choose one of: {string.Join(", ", All.Select(known => known.Name))}.");
}
