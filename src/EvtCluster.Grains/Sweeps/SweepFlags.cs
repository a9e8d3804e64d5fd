using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;

namespace EvtCluster.Grains.Sweeps;

/// <summary>A sweep's grid as the command line and the pages' forms spell it.</summary>
internal static class SweepFlags
{
    public static OptionTable<SweepRequest> All { get; } = new OptionTable<SweepRequest>()
        .List(
            "levels",
            "Levels of VaR and ES. The sweep's default is 0.95,0.99.",
            OptionText.Number,
            (grid, levels) => grid with { Levels = levels })
        .List(
            "deltas",
            "The adversaries' budgets, in loss units. By default they start at 0 and scale with the book.",
            OptionText.Number,
            (grid, deltas) => grid with { Deltas = deltas })
        .List(
            "adversaries",
            "Any of fixed-margins, max-stable and unconstrained (the default is all), or none.",
            OptionText.Choice<Adversary>,
            (grid, adversaries) => grid with { Adversaries = adversaries })
        .List(
            "orders",
            "The sweep's Rényi orders, or none. Default 2,4.",
            OptionText.Number,
            (grid, orders) => grid with { Orders = orders })
        .List(
            "renyi-deltas",
            "The sweep's Rényi radii. By default from 0 to 0.1.",
            OptionText.Number,
            (grid, radii) => grid with { RenyiDeltas = radii })
        .Switch(
            "filter",
            "Sweep the next block's model, at today's volatility, in place of the long-run one.",
            (grid, on) => grid with { Filter = on })
        .Choice<TrainingEngine>(
            "engine",
            "What trains the adversaries: managed (the default) or torch.",
            (grid, engine) => grid with { Engine = engine })
        .Choice<DeviceDemand>(
            "device",
            "Where they must be trained: any (the default), cpu or gpu.",
            (grid, device) => grid with { Device = device })
        .Integer("seed", "The seed of everything random. Default 1.", (grid, seed) => grid with { Seed = seed });

    /// <summary>Flags that are not a sweep's are passed over.</summary>
    public static SweepRequest Parse(IReadOnlyDictionary<string, string> flags)
    {
        var grid = All.ReadOwn(flags, new SweepRequest());
        SweepGrid.Check(grid);
        return grid;
    }

    private static OptionTable<SweepRequest> List<T>(
        this OptionTable<SweepRequest> table,
        string name,
        string help,
        Func<string, string, T> read,
        Func<SweepRequest, T[], SweepRequest> set) => table.Text(
        name,
        help,
        (grid, text) => set(grid, text == "none" ? [] : [.. text.Split(',').Select(item => read(name, item))]));
}
