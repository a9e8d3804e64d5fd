using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace EvtCluster.Grains.Silos;

/// <summary>Keeps a grain off worker silos, whose cores are for training.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnFrontendAttribute() : PlacementFilterAttribute(new FrontendFilter());

/// <summary>
/// Pins a worker grain to the silo that declares its slot. Orleans' stock metadata filter compares with the caller's
/// silo instead.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnOwnDeviceAttribute() : PlacementFilterAttribute(new DeviceFilter());

internal sealed class FrontendFilter() : PlacementFilterStrategy(order: 0);

internal sealed class DeviceFilter() : PlacementFilterStrategy(order: 0);

internal sealed class RolePlacement(SiloRoster roster) : IPlacementFilterDirector
{
    public IEnumerable<SiloAddress> Filter(
        PlacementFilterStrategy filterStrategy, PlacementTarget target, IEnumerable<SiloAddress> silos) =>
        silos.Where(silo => roster.ProfileOf(silo) is { } profile
            && (filterStrategy is DeviceFilter
                ? profile.WorkerKeys.Contains(target.GrainIdentity.Key.ToString())
                : profile.Role != SiloRole.Worker));
}
