namespace EvtCluster.Extremes.Backtesting;

/// <summary>The empirical ES of the stress loss on blocks that a model did not see, in loss units.</summary>
/// <param name="Blocks">The number of blocks held out.</param>
/// <param name="ExpectedShortfall">Their empirical ES.</param>
/// <param name="UpperBound">Its one-sided upper confidence bound.</param>
public sealed record HeldOutShortfall(int Blocks, double ExpectedShortfall, double UpperBound)
{
    /// <summary>The fewest blocks beyond the VaR that a bound is tried on.</summary>
    internal const int FewestInTail = 5;

    private const int Resamples = 999;
    private const long Stream = 0xB007;

    /// <summary>
    /// A studentised bootstrap, since an ES from a few large values is skewed and plain percentiles fall well short. It
    /// resamples runs of neighbouring blocks, as long as the cube root of their number, since bad blocks come together.
    /// </summary>
    internal static HeldOutShortfall Of(
        double[] losses, Level level, double confidence, int seed, CancellationToken cancellation)
    {
        var (random, resample) = (new SeededRandom(seed, Stream), new double[losses.Length]);
        var run = (int)Math.Ceiling(Math.Cbrt(losses.Length));
        var (shortfall, error) = Estimate(losses, level, run);
        var pivots = new double[Resamples];
        for (var draw = 0; draw < Resamples; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0, next = 0; i < resample.Length; i++)
            {
                next = i % run == 0 ? random.NextIndex(losses.Length) : (next + 1) % losses.Length;
                resample[i] = losses[next];
            }

            var (again, itsError) = Estimate(resample, level, run);
            pivots[draw] = error > 0 ? (shortfall - again) / (itsError > 0 ? itsError : error) : 0;
        }

        Array.Sort(pivots);
        var pivot = pivots[Math.Min(Resamples, (int)Math.Round(confidence * (Resamples + 1))) - 1];
        return new HeldOutShortfall(losses.Length, shortfall, shortfall + (error * Math.Max(0, pivot)));
    }

    // ES is VaR plus the mean excess over the tail probability, so its error is that of a mean. It is taken over whole
    // runs.
    private static (double Shortfall, double Error) Estimate(double[] losses, Level level, int run)
    {
        var valueAtRisk = Margins.LossLaw.Empirical(losses).ValueAtRisk(level);
        var excess = losses.Sum(loss => Math.Max(0, loss - valueAtRisk)) / losses.Length;
        double squares = 0, sum = 0;
        for (var i = 0; i < losses.Length; i++)
        {
            sum += Math.Max(0, losses[i] - valueAtRisk) - excess;
            if ((i + 1) % run == 0 || i + 1 == losses.Length)
            {
                (squares, sum) = (squares + (sum * sum), 0);
            }
        }

        return (valueAtRisk + (excess / level.Tail), Math.Sqrt(squares) / (losses.Length * level.Tail));
    }
}
