using EvtCluster.Extremes.Dependence.Events;
using MathNet.Numerics.Integration;
using static System.FormattableString;

namespace EvtCluster.Extremes.Dependence;

/// <summary>
/// Kuiper's Theorem 4.5: the ES of the sum, over a block's events above a threshold, of each event's largest loss.
/// </summary>
public static class AggregateLoss
{
    private const int GridSteps = 2048;
    private const double MostEvents = 100;

    /// <summary>Computes the sum's law on a grid, without simulation.</summary>
    /// <exception cref="InputException">
    /// The threshold is not positive or lets in over 100 events, or an option is out of range.
    /// </exception>
    public static AggregateResult Of(
        JointModel model, AggregateOptions options, CancellationToken cancellation = default)
    {
        var tail = Level.Of(options.Level).Tail;
        JointQuery.CheckDelta(options.Delta ?? 0);
        var everywhere = new AnySet(AssetBounds.Everywhere(model.OverBlocks(options.Blocks), 0));
        double Above(double loss) => everywhere.Intensity(-Math.Max(loss, options.Threshold));
        if (!(options.Threshold > 0 && double.IsFinite(options.Threshold) && Above(0) <= MostEvents))
        {
            throw new InputException(Invariant(
                $"`threshold` is {options.Threshold}. ")
                + Invariant($"Give a positive loss that at most {MostEvents} events exceed on average."));
        }

        var shape = model.Margins.Max(margin => margin.Shape);
        for (var end = options.Threshold * Math.Max(1, Above(0)); double.IsFinite(end); end *= 2)
        {
            if (Above(end) > tail / (1 - tail)
                || OnGrid(Above, options.Threshold, end / GridSteps, shape)
                    .Tail(tail, cancellation) is not var (steps, shortfall))
            {
                continue;
            }

            double? nominal = shape < 1 ? shortfall * end / GridSteps : null;
            return new AggregateResult
            {
                ExpectedCount = Above(0),
                ValueAtRisk = steps * end / GridSteps,
                Resolution = end / GridSteps,
                ExpectedShortfall = nominal,
                RobustExpectedShortfall = nominal + (options.Delta / tail),
                Block = model.Block,
                NextBlock = model.NextBlock,
                Unit = model.Unit,
                Options = options,
                Warnings = [.. InfiniteWarnings(shape), .. model.HorizonWarnings(options.Blocks)],
            };
        }

        throw new InputException(
            Invariant($"The VaR is too large for a number, since a margin has shape {shape:G3}. Check the model."));
    }

    private static IEnumerable<Warning> InfiniteWarnings(double shape) => shape < 1
        ? []
        : [new Warning("infinite-shortfall", Invariant($"The ES is infinite: a margin has shape {shape:G3}."))];

    // Each jump is shared between the two grid points around it so that its mean is kept.
    private static CompoundPoisson OnGrid(Func<double, double> above, double threshold, double step, double shape)
    {
        // Far from 0 the function is nearly straight over one step, and two nodes are enough.
        double Area(double from, double to) =>
            from < 8 * step ? Integrate(above, from, to) : GaussLegendreRule.Integrate(above, from, to, 2);

        double MeanAbove(int point)
        {
            var (low, high) = (point * step, (point + 1) * step);
            var kink = Math.Clamp(threshold, low, high);
            return (((kink - low) * above(0)) + (kink == high ? 0 : Area(kink, high))) / step;
        }

        double[] means = [.. Enumerable.Range(0, GridSteps + 1).Select(MeanAbove)];
        var beyond = shape < 1 ? IntegralFrom(above, (GridSteps + 1) * step, shape) / step : 0;
        return new CompoundPoisson(
            [0, .. means.Zip(means[1..], (low, high) => Math.Max(0, low - high))],
            means[^1],
            ((GridSteps + 1) * means[^1]) + beyond);
    }

    // Over doubling spans, until the rest is negligible or is the heaviest margin's power law.
    private static double IntegralFrom(Func<double, double> above, double start, double shape)
    {
        var sum = 0.0;
        for (var span = 0; span < 100 && start * above(start) > 1e-13 * sum; span++, start *= 2)
        {
            sum += Integrate(above, start, 2 * start);
        }

        return sum + (start * above(start) * Math.Max(0, shape) / (1 - shape));
    }

    private static double Integrate(Func<double, double> function, double from, double to) =>
        GaussKronrodRule.Integrate(function, from, to, out _, out _, 1e-8, 12);
}
