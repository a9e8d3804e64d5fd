using System.Reflection;
using System.Runtime.InteropServices;
using EvtCluster.Extremes;
using TorchSharp;

namespace EvtCluster.Torch.Tests;

public sealed class TorchRuntimeTests
{
    [Theory]
    [InlineData("gpu", "not a device")]
    [InlineData("cuda:-1", "not a device")]
    [InlineData("cuda:999", "cuda:999")]
    public void An_absent_device_is_refused(string device, string words) =>
        Assert.Contains(
            words, Assert.Throws<InputException>(() => TorchRuntime.Require(device)).Message, StringComparison.Ordinal);

    [Fact]
    public void Mending_TorchSharp_leaves_its_calling_conventions_alone()
    {
        var callbacks = typeof(torch).Assembly.GetTypes()
            .SelectMany(type => type.GetCustomAttributes<UnmanagedFunctionPointerAttribute>());

        Assert.Equal([CallingConvention.Cdecl], callbacks.Select(callback => callback.CallingConvention).Distinct());
    }

    [Theory]
    [InlineData(5, 40)]
    [InlineData(40, 5)]
    public void The_max_plus_product_is_the_plain_maximum_of_sums(int terms, int columns)
    {
        using var job = TorchJob.Start("cpu");
        var random = new SeededRandom(1);
        var (left, right) = (job.Normal(random, 2000, terms), job.Normal(random, terms, columns).relu().log());
        right[0] = job.Normal(random, columns);

        Assert.True(MaxPlus.Product(left, right).allclose((left.unsqueeze(2) + right).amax([1]), rtol: 0, atol: 2e-5));
    }
}
