namespace EvtCluster.Extremes.Backtesting;

/// <summary>How a series is cut into windows, and the windows into parts.</summary>
internal sealed class WalkPlan
{
    private const int WindowsWorthAPart = 8, MostParts = 64;

    public WalkPlan(LossSeries series, BacktestOptions options)
    {
        options.Check();
        Window = options.WindowFor(series.Count);
        Forecasts = series.Count - Window;
        if (Forecasts < 1)
        {
            throw new InputException(
                $"The {series.Count} losses leave no day to forecast after a window of {Window}. "
                + "Give more data, or a shorter `window`.");
        }

        Refit = Math.Min(options.Refit, Forecasts);
        Windows = ((Forecasts - 1) / Refit) + 1;
        Parts = Math.Min(MostParts, ((Windows - 1) / WindowsWorthAPart) + 1);
    }

    public int Window { get; }

    public int Forecasts { get; }

    public int Refit { get; }

    public int Windows { get; }

    public int Parts { get; }

    /// <summary>For each window of a part, the index of its first forecast and their number.</summary>
    public IEnumerable<(int Start, int Count)> WindowsOf(int part)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(part);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(part, Parts);
        var (first, end) = ((int)((long)part * Windows / Parts), (int)((part + 1L) * Windows / Parts));
        return Enumerable.Range(first, end - first)
            .Select(window => (window * Refit, Math.Min(Refit, Forecasts - (window * Refit))));
    }

    /// <summary>The parts in order. A record with a gap, or with parts of another plan, must never be scored.</summary>
    public BacktestPart[] InOrder(IEnumerable<BacktestPart> parts)
    {
        BacktestPart[] ordered = [.. parts.OrderBy(part => part.Index)];
        var complete = ordered.Select(part => part.Index).SequenceEqual(Enumerable.Range(0, Parts))
            && ordered.Sum(part => part.Nominal.ValueAtRisk.Count) == Forecasts
            && ordered.Sum(part => part.Fits.Count) == Windows;
        return complete
            ? ordered
            : throw new ArgumentException($"Each of this backtest's {Parts} parts is needed once.", nameof(parts));
    }
}
