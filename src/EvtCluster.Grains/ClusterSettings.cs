using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Grains;

/// <summary>What one silo does, and with what.</summary>
internal sealed record ClusterSettings
{
    /// <summary>Unique to this process, so that a restarted silo's workers are new grains.</summary>
    public string SiloName { get; init; } = $"{Environment.MachineName}-{Guid.NewGuid().ToString("N")[..6]}";

    public SiloRole Role { get; init; } = SiloRole.All;

    /// <summary>One entry a worker slot: cpu, cuda:0 and so on.</summary>
    public IReadOnlyList<string> Devices { get; init; } = [];

    /// <summary>
    /// False in a silo embedded for one report, which leaves the store's other jobs and its schedules asleep.
    /// </summary>
    public bool ResumesStoredWork { get; init; } = true;

    /// <summary>The wall clock of schedules and records. Orleans' own timers, and leases, keep the system's.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public TimeSpan ReminderPeriod { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>A cell whose worker is silent for this long goes to another.</summary>
    public TimeSpan LeaseTime { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>Cells quicker than this are lent several at a time, as many as should take this long.</summary>
    public TimeSpan LeaseSlice { get; init; } = TimeSpan.FromMilliseconds(20);

    /// <summary>Longer for scheduled jobs: there is always another to keep the other workers busy.</summary>
    public TimeSpan ScheduledLeaseSlice { get; init; } = TimeSpan.FromMilliseconds(500);

    public IAdversaryEngine ManagedEngine { get; init; } = new ManagedEngine();

    /// <summary>
    /// Makes the Torch engine for a device. The host supplies it, so that only the executable carries libtorch.
    /// </summary>
    public Func<string, IAdversaryEngine>? TorchEngine { get; init; }

    public INetworkEstimator? Networks { get; init; }
}

internal enum SiloRole
{
    All,
    Frontend,
    Worker,
}
