namespace EvtCluster.Extremes;

internal static class Finite
{
    /// <summary>A figure as results carry it: null where it is infinite or undefined.</summary>
    public static double? OrNull(double? figure) => figure is { } value && double.IsFinite(value) ? value : null;
}
