using EvtCluster.Contracts;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Puts an alert's data into words. Grains have none of their own, so the host supplies it.</summary>
internal interface IAlertWording
{
    string OfLimit(LimitUse use, string? unit);

    string OfStaleData(DataAge age);

    string OfFailure(FailedWork failure);
}
