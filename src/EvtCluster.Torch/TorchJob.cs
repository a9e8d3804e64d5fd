using System.Runtime.InteropServices;

namespace EvtCluster.Torch;

/// <summary>
/// One piece of work on one device and the calling thread. Disposing of it frees every tensor that it made.
/// </summary>
internal sealed class TorchJob : IDisposable
{
    private readonly DisposeScope scope;

    private TorchJob(string deviceName)
    {
        // A worker is one core. More threads than free cores run many times slower, and would change the order of sums.
        set_num_threads(1);
        (Device, scope) = (device(deviceName), NewDisposeScope());
    }

    public Device Device { get; }

    public static TorchJob Start(string deviceName)
    {
        TorchRuntime.Require(deviceName);
        return new TorchJob(deviceName);
    }

    public static double[] Values(Tensor source) =>
        source.detach().to(ScalarType.Float64, CPU).contiguous().data<double>().ToArray();

    public Tensor Doubles(IEnumerable<double> values, params long[] shape) =>
        tensor(values.ToArray(), ScalarType.Float64).reshape(shape.Length == 0 ? [-1] : shape).to(Device);

    public Tensor Floats(float[] values, params long[] shape) =>
        tensor(values).reshape(shape).to(Device).to(ScalarType.Float64);

    /// <summary>
    /// Normal variates from a stream of our own, since Torch's default generator is shared by every thread.
    /// </summary>
    public Tensor Normal(Extremes.SeededRandom random, params long[] shape) =>
        Doubles(Enumerable.Range(0, (int)shape.Aggregate(1L, (size, length) => size * length))
            .Select(_ => random.NextNormal()), shape);

    public void Dispose()
    {
        scope.Dispose();
        ReturnFreedMemory();
    }

    /// <summary>glibc keeps what Torch has freed, in scattered pieces, until it is told to hand it back.</summary>
    public static void ReturnFreedMemory()
    {
        if (OperatingSystem.IsLinux())
        {
            _ = TrimHeap(0);
        }
    }

    [DllImport("libc", EntryPoint = "malloc_trim")]
    private static extern int TrimHeap(nuint keep);
}
