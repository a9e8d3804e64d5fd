using System.Numerics;

namespace EvtCluster.Torch;

/// <summary>
/// The product behind both the sampler and the dMNN, on logarithms: result[i,k] = max_j (left[i,j] + right[j,k]).
/// </summary>
internal static class MaxPlus
{
    // Keeps the table of all sums within the processor's cache, and memory bounded at any size of model.
    private const long SumsAtOnce = 1 << 17, SumsAtOnceOnGpu = 1 << 26;

    // Terms this far below their row's or column's largest count as equally small, so that two of them fit in 32 bits.
    private const double Least = -120, Unit = 1 << 23;

    /// <summary>
    /// Only the winning terms enter the gradient, so the winners are found first and outside the graph.
    /// </summary>
    public static Tensor Product(Tensor left, Tensor right)
    {
        var winners = Winners(left.detach(), right.detach());
        return left.gather(1, winners) + right.gather(0, winners);
    }

    // Torch's argmax is not vectorised and its plain maximum is, so j rides in the low bits of fixed-point sums.
    private static Tensor Winners(Tensor left, Tensor right)
    {
        using var scope = NewDisposeScope();
        var (terms, columnCount) = (right.shape[0], right.shape[1]);
        var slots = (int)BitOperations.RoundUpToPowerOf2((uint)terms);
        Tensor Fixed(Tensor logs) =>
            (logs - logs.amax([1], keepdim: true)).clamp_min_(Least).mul_(Unit / slots).to(ScalarType.Int32)
                .mul_(slots);
        var columns = Fixed(right.t()) + arange(terms, ScalarType.Int32, left.device);

        // The longer of the two axes goes innermost.
        var termAxis = terms >= columnCount ? 2 : 1;
        columns = (termAxis == 2 ? columns : columns.t()).contiguous();
        var rowsAtOnce = Math.Max(
            1, (left.device_type == DeviceType.CPU ? SumsAtOnce : SumsAtOnceOnGpu) / columns.numel());
        var rows = Fixed(left).unsqueeze(3 - termAxis);
        var table = empty([Math.Min(rowsAtOnce, left.shape[0]), .. columns.shape], ScalarType.Int32, left.device);
        Tensor Maxima(Tensor part) => table.narrow(0, 0, part.shape[0]).copy_(part).add_(columns).amax([termAxis]);
        return cat([.. rows.split(rowsAtOnce).Select(Maxima)]).remainder(slots).to(ScalarType.Int64)
            .MoveToOuterDisposeScope();
    }
}
