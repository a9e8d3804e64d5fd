using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>Draws are simulated a tile at a time, one draw in each lane of two vectors.</summary>
internal static class Tile
{
    public const int Vectors = 2;
    public const int Draws = Vectors * VectorLanes.Width;
}
