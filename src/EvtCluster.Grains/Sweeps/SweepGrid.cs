using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Grains.Sweeps;

internal readonly record struct RenyiPoint(double Level, double Order, double Delta);

/// <summary>
/// Checks a sweep's grid, fills in its defaults, and numbers its cells: the adversaries' first, then the Rényi ball's.
/// </summary>
internal static class SweepGrid
{
    public const int MaxCells = 20_000;

    private static readonly double[] DefaultRenyiDeltas = [0, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1];

    /// <summary>
    /// Refuses what is wrong whatever the portfolio, so that a command can say so before it reads any data.
    /// </summary>
    public static void Check(SweepRequest grid)
    {
        Array.ForEach(grid.Levels ?? [], level => new StressRequest { Level = level }.Check());
        AtLeast(0, grid.Deltas, "`deltas`", "A budget is a loss of 0 or more.");
        AtLeast(0, grid.RenyiDeltas, "`renyi-deltas`", "A radius is 0 or more.");
        AtLeast(1, grid.Orders, "`orders`", "An order is 1 or more.");
        if (grid is { Device: DeviceDemand.Gpu, Engine: TrainingEngine.Managed })
        {
            throw new InputException(
                "The managed engine does not run on a GPU. Choose the engine torch, or demand no GPU.");
        }
    }

    /// <param name="headlineLevel">
    /// Joins the default levels, so that a run can be held against the portfolio's limits.
    /// </param>
    public static SweepRequest Resolve(SweepRequest asked, Snapshot snapshot, double headlineLevel)
    {
        Check(asked);
        var joint = snapshot.JointOf(nextBlock: asked.Filter == true);
        var grid = new SweepRequest
        {
            Levels = Sorted(asked.Levels ?? [0.95, 0.99, headlineLevel]),
            Deltas = joint is null ? [] : Sorted(asked.Deltas ?? StressGrid.DefaultDeltas(joint.Model)),
            Adversaries = Sorted(asked.Adversaries ?? Enum.GetValues<Adversary>()),
            Orders = Sorted(asked.Orders ?? [2, 4]),
            RenyiDeltas = Sorted(asked.RenyiDeltas ?? DefaultRenyiDeltas),
            Seed = asked.Seed ?? SeededRandom.DefaultSeed,
            Engine = asked.Engine ?? (asked.Device == DeviceDemand.Gpu ? TrainingEngine.Torch : TrainingEngine.Managed),
            Device = asked.Device ?? DeviceDemand.Any,
            Filter = asked.Filter ?? false,
        };
        var cells = grid.Levels.Length * (((long)grid.Deltas.Length * grid.Adversaries.Length)
            + ((long)grid.Orders.Length * grid.RenyiDeltas.Length));
        if (cells == 0 && joint is null)
        {
            throw new InputException(snapshot.JointWarnings(grid.Filter.Value)[0].Message);
        }

        return cells is > 0 and <= MaxCells
            ? grid
            : throw new InputException(
                $"The grid has {cells} cells. Give levels, deltas and orders that make from 1 to {MaxCells}.");
    }

    public static StressRequest[] StressRequests(SweepRequest grid) =>
    [
        .. from level in grid.Levels!
           from adversary in grid.Adversaries!
           from delta in grid.Deltas!
           select new StressRequest { Level = level, Adversary = adversary, Delta = delta, Seed = grid.Seed!.Value },
    ];

    public static RenyiPoint[] RenyiPoints(SweepRequest grid) =>
    [
        .. from level in grid.Levels!
           from order in grid.Orders!
           from delta in grid.RenyiDeltas!
           select new RenyiPoint(level, order, delta),
    ];

    private static T[] Sorted<T>(T[] values) => [.. values.Distinct().Order()];

    private static void AtLeast(double least, double[]? values, string option, string rule)
    {
        foreach (var value in (values ?? []).Where(value => !(value >= least && double.IsFinite(value))))
        {
            throw new InputException(FormattableString.Invariant($"{option} has {value}. {rule}"));
        }
    }
}
