using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace EvtCluster.Extremes.Dependence.Fitting;

/// <summary>
/// Recent fits of the one-layer dMNN. A fit depends on nothing but the ranks and three options, so one that is found
/// here is the very one that training would give. Yesterday's windows of a walk, and books that differ only in the
/// sizes of their positions, have the same ranks.
/// </summary>
/// <param name="capacity">The most shares that are kept, over all fits. The oldest fits go first.</param>
internal sealed class FitCache(long capacity)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, AtomLaw> laws = [];
    private readonly Queue<string> oldestFirst = [];
    private long held;

    /// <summary>The process's own, of about 64 MB at most.</summary>
    public static FitCache Shared { get; } = new(capacity: 8_000_000);

    public AtomLaw Fit(PickandsEstimates data, JointFitOptions options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var key = KeyOf(data, options);
        lock (gate)
        {
            if (laws.TryGetValue(key, out var known))
            {
                return known;
            }
        }

        var law = JointFitter.FitDependence(data, options, networks: null, cancellation).Law;
        Keep(key, law);
        return law;
    }

    private static string KeyOf(PickandsEstimates data, JointFitOptions options)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        for (var column = 0; column < data.Dimension; column++)
        {
            hash.AppendData(MemoryMarshal.AsBytes(data.Exponentials(column)));
        }

        var ranks = Convert.ToHexString(hash.GetHashAndReset());
        return $"{ranks} {data.Dimension} {options.Width} {options.Steps} {options.Seed}";
    }

    private static long SizeOf(AtomLaw law) => law.Supports.Sum(atom => (long)atom.Shares.Length);

    private void Keep(string key, AtomLaw law)
    {
        lock (gate)
        {
            if (laws.TryAdd(key, law))
            {
                oldestFirst.Enqueue(key);
                held += SizeOf(law);
            }

            while (held > capacity && laws.Remove(oldestFirst.Dequeue(), out var oldest))
            {
                held -= SizeOf(oldest);
            }
        }
    }
}
