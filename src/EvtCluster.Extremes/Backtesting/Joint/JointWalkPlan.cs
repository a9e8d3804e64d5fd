using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Dependence.Fitting;

namespace EvtCluster.Extremes.Backtesting.Joint;

/// <summary>How a book's blocks are cut into windows, and the windows into parts.</summary>
internal sealed class JointWalkPlan
{
    private const int UsualWindow = 200, LeastDefaultWindow = 50, UsualRefit = 50, MostDefaultFits = 20;
    private const int UsualSteps = 200, MostParts = 64;

    // For each part, the first block that each of its windows forecasts.
    private readonly int[][] parts;

    /// <exception cref="InputException">An option cannot be used, or no block is left after the window.</exception>
    public JointWalkPlan(PositionLosses losses, JointBacktestOptions options)
    {
        options.Check();
        Maxima = new PositionMaxima(losses, options.Fit);
        Window = options.Window ?? DefaultWindow(Maxima.Count);
        if (Forecasts < 1)
        {
            throw new InputException(
                $"The {Maxima.Count} blocks leave none to forecast after a window of {Window}. "
                + "Give more data, or a shorter `window` or `block`.");
        }

        var refit = options.Refit ?? Math.Max(UsualRefit, ((Forecasts - 1) / MostDefaultFits) + 1);
        Refit = Math.Min(refit, Forecasts);
        var windows = ((Forecasts - 1) / Refit) + 1;
        var starts = Enumerable.Range(0, windows).Select(window => Window + (window * Refit));
        parts = [.. starts.Chunk(((windows - 1) / MostParts) + 1)];
        var fit = options.Fit with { Block = Maxima.Block, Steps = options.Fit.Steps ?? UsualSteps };
        if (fit.NeedsNetworks)
        {
            fit = fit with
            {
                Estimator = JointEstimator.Dmnn,
                Layers = 1,
                Distil = false,
                Width = null,
                Steps = UsualSteps,
            };
        }

        Options = options with { Fit = fit, Window = Window, Refit = refit };
    }

    public PositionMaxima Maxima { get; }

    /// <summary>The options with their defaults filled in.</summary>
    public JointBacktestOptions Options { get; }

    public int Window { get; }

    public int Refit { get; }

    public int Forecasts => Maxima.Count - Window;

    public int Parts => parts.Length;

    public static int DefaultWindow(int blocks) => Math.Clamp(blocks / 2, LeastDefaultWindow, UsualWindow);

    /// <summary>For each window of a part, the first block that it forecasts.</summary>
    public int[] StartsOf(int part)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(part);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(part, Parts);
        return parts[part];
    }

    /// <summary>The stress losses that the forecasts are for.</summary>
    public double[] Losses() => [.. Enumerable.Range(Window, Forecasts).Select(Maxima.StressLoss)];

    /// <summary>All the parts as one. A record with a gap, or with parts of another plan, is never scored.</summary>
    public JointBacktestPart Whole(IEnumerable<JointBacktestPart> given)
    {
        JointBacktestPart[] ordered = [.. given.OrderBy(part => part.Index)];
        return ordered.Select(part => part.Index).SequenceEqual(Enumerable.Range(0, Parts))
            && JointBacktestPart.Join(0, ordered) is var whole && whole.Scales.Count == Forecasts
            ? whole
            : throw new ArgumentException($"Each of this backtest's {Parts} parts is needed once.", nameof(given));
    }
}
