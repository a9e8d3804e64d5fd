using EvtCluster.Contracts;
using EvtCluster.Extremes;
using Orleans.Runtime.MembershipService.SiloMetadata;

namespace EvtCluster.Grains.Silos;

/// <summary>What a silo declares to the others through Orleans' silo metadata.</summary>
internal sealed record SiloProfile(string Name, SiloRole Role, IReadOnlyList<string> Devices, string Version)
{
    public static SiloProfile Of(ClusterSettings settings) =>
        new(settings.SiloName, settings.Role, settings.Devices, ProductVersion.Text);

    public static SiloProfile? From(IReadOnlyDictionary<string, string> metadata) =>
        metadata.TryGetValue("evt.name", out var name)
            ? new(
                name,
                Enum.Parse<SiloRole>(metadata["evt.role"]),
                metadata["evt.devices"].Split(',', StringSplitOptions.RemoveEmptyEntries),
                metadata["evt.version"])
            : null;

    /// <summary>The keys of its worker grains, in the order of <see cref="Devices"/>.</summary>
    public IEnumerable<string> WorkerKeys => Devices.Select((_, slot) => $"{Name}/{slot}");

    public Dictionary<string, string> ToMetadata() => new()
    {
        ["evt.name"] = Name,
        ["evt.role"] = Role.ToString(),
        ["evt.devices"] = string.Join(',', Devices),
        ["evt.version"] = Version,
    };
}

/// <summary>The cluster's silos as this one knows them.</summary>
internal sealed class SiloRoster(
    ClusterSettings settings, ILocalSiloDetails local, ISiloMetadataCache metadata, IClusterMembershipService members)
{
    public SiloProfile Own { get; } = SiloProfile.Of(settings);

    public IEnumerable<ClusterMember> Members =>
        members.CurrentSnapshot.Members.Values.Where(member => member.Status != SiloStatus.Dead);

    public IEnumerable<SiloProfile> Active => Members
        .Where(member => member.Status == SiloStatus.Active)
        .Select(member => ProfileOf(member.SiloAddress))
        .OfType<SiloProfile>();

    public bool HasFrontend => Active.Any(silo => silo.Role != SiloRole.Worker);

    public static bool Meets(string device, DeviceDemand demand) =>
        demand == DeviceDemand.Any || (device == "cpu") == (demand == DeviceDemand.Cpu);

    /// <summary>Null for a moment after a silo joins, until its metadata has been fetched.</summary>
    public SiloProfile? ProfileOf(SiloAddress silo) =>
        silo.Equals(local.SiloAddress) ? Own : SiloProfile.From(metadata.GetSiloMetadata(silo).Metadata);

    public int SlotsMeeting(DeviceDemand demand) =>
        Active.Sum(silo => silo.Devices.Count(device => Meets(device, demand)));
}
