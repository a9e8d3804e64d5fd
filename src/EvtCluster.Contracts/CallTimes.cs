namespace EvtCluster.Contracts;

internal static class CallTimes
{
    /// <summary>How long a caller waits for a call that may read a large file or fit a model.</summary>
    public const string Fitting = "00:15:00";
}
