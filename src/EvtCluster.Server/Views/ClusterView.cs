using EvtCluster.Contracts;
using EvtCluster.Grains;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;

namespace EvtCluster.Server.Views;

internal sealed record ClusterStatus(IReadOnlyList<SiloStatusLine> Silos, IReadOnlyList<Job> Queue);

/// <param name="Health">
/// Orleans' status in lower case, or <c>silent</c> for a member that did not answer just now.
/// </param>
/// <param name="CpuPercent">The process's use of its cores.</param>
internal sealed record SiloStatusLine(
    string Name,
    string Address,
    string Health,
    SiloRole? Role,
    string? Version,
    IReadOnlyList<string> Devices,
    double? CpuPercent,
    long? MemoryBytes,
    int? Grains,
    IReadOnlyList<WorkerStatus> Workers);

/// <summary>The silos, what their workers are running, and the jobs that wait.</summary>
internal sealed class ClusterView(SiloRoster roster, IGrainFactory grains, Listings listings)
{
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(2);

    public async Task<ClusterStatus> ReadAsync()
    {
        var silos = await Task.WhenAll(
            roster.Members.OrderBy(member => member.Name, StringComparer.Ordinal).Select(ReadSiloAsync));
        return new ClusterStatus(silos, await listings.QueueAsync());
    }

    private async Task<SiloStatusLine> ReadSiloAsync(ClusterMember member)
    {
        var profile = roster.ProfileOf(member.SiloAddress);
        var line = new SiloStatusLine(
            member.Name,
            member.SiloAddress.Endpoint.ToString(),
            member.Status.ToString().ToLowerInvariant(),
            profile?.Role,
            profile?.Version,
            profile?.Devices ?? [],
            CpuPercent: null,
            MemoryBytes: null,
            Grains: null,
            Workers: []);
        if (member.Status != SiloStatus.Active)
        {
            return line;
        }

        try
        {
            var load = (await grains.GetGrain<IManagementGrain>(0).GetRuntimeStatistics([member.SiloAddress])
                .WaitAsync(AnswerTime))[0];
            var workers = (profile?.WorkerKeys ?? [])
                .Select(key => grains.GetGrain<IWorkerGrain>(key).GetStatusAsync());
            return line with
            {
                CpuPercent = Math.Round(load.EnvironmentStatistics.FilteredCpuUsagePercentage, 1),
                MemoryBytes = load.EnvironmentStatistics.RawMemoryUsageBytes,
                Grains = load.ActivationCount,
                Workers = await Task.WhenAll(workers).WaitAsync(AnswerTime),
            };
        }
        catch (Exception fault) when (fault is TimeoutException or OrleansException)
        {
            return line with { Health = "silent" };
        }
    }
}
