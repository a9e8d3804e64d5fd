using EvtCluster.Extremes.Adversaries;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// Finds the budget at which a trained adversary reaches a target. Each try is a training with some noise, which rules
/// out a general root finder. The gain over the nominal ES is close to a power of the budget, so a line through the
/// logarithms needs about three.
/// </summary>
internal static class BudgetSearch
{
    /// <summary>
    /// The search ends at a gain that passes the one needed by no more than this share, or a bracket twice as wide.
    /// </summary>
    private const double Slack = 0.01;

    private const int MostTries = 8;

    /// <summary>The cell with the smallest budget that reached the target, or null if none did.</summary>
    /// <param name="limit">
    /// The value that the adversary approaches as its budget grows; above the target, and +∞ if there is none.
    /// </param>
    public static StressCell? Smallest(Func<double, StressCell> train, double nominal, double target, double limit)
    {
        // The gain, stretched so that it keeps rising as a power where the value flattens towards its limit.
        double Height(double gain) => Math.Log(gain / Math.Max(1 - (gain / (limit - nominal)), 1e-3));

        var needed = target - nominal;
        var aim = Height(Math.Min(needed * (1 + (Slack / 2)), (needed + limit - nominal) / 2));
        var (delta, power, tooSmall) = (needed / 2, double.IsFinite(limit) ? 1.3 : 0.8, 0.0);
        (double Delta, double Height)? last = null;
        StressCell? best = null;
        for (var tries = 0; tries < MostTries; tries++)
        {
            var cell = train(delta = Wording.RoundUp(delta));
            var gain = cell.Value!.Value - nominal;
            (best, tooSmall) = cell.Value >= target ? (cell, tooSmall) : (best, delta);
            if ((best == cell && gain <= needed * (1 + Slack)) || best?.Delta <= tooSmall * (1 + (2 * Slack)))
            {
                break;
            }

            var height = Height(Math.Max(gain, needed * 1e-3));
            power = last is { } before
                ? Math.Clamp((height - before.Height) / Math.Log(delta / before.Delta), 0.3, 4)
                : power;
            last = (delta, height);
            delta *= Math.Clamp(Math.Exp((aim - height) / power), 1.0 / 16, 16);
            if (best is not null && tooSmall > 0 && !(delta > tooSmall && delta < best.Delta / 1.01))
            {
                delta = Math.Sqrt(tooSmall) * Math.Sqrt(best.Delta);
            }
            else if (Wording.RoundUp(delta) == cell.Delta)
            {
                // A short step down is lost in the rounding, and the same budget twice gives no slope.
                delta = cell.Delta / (1 + (2 * Slack));
            }
        }

        return best;
    }
}
