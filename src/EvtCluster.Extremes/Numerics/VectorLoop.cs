using System.Runtime.CompilerServices;

namespace EvtCluster.Extremes.Numerics;

/// <summary>How a loop over vectors is compiled.</summary>
internal static class VectorLoop
{
    /// <summary>
    /// At once and on its own. Without AVX-512 each vector operation is itself inlined as two. If profile-guided
    /// optimisation inlines the loop into its caller, the compiler's allowance for that runs out, and a training takes
    /// three times as long.
    /// </summary>
    public const MethodImplOptions Compiled = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
