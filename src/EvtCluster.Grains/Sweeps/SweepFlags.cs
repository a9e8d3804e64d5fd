using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;

namespace EvtCluster.Grains.Sweeps;

/// <summary>A sweep's grid as the command line and the pages' forms spell it.</summary>
internal static class SweepFlags
{
    public static IReadOnlyList<Flag> All { get; } =
    [
        new("levels", "Levels of VaR and ES. The sweep's default is 0.95,0.99."),
        new("deltas", "The adversaries' budgets, in loss units. By default they start at 0 and scale with the book."),
        new("adversaries", "Any of fixed-margins, max-stable and unconstrained (the default is all), or none."),
        new("orders", "The sweep's Rényi orders, or none. Default 2,4."),
        new("renyi-deltas", "The sweep's Rényi radii. By default from 0 to 0.1."),
        new("engine", "What trains the adversaries: managed (the default) or torch."),
        new("device", "Where they must be trained: any (the default), cpu or gpu."),
        new("seed", "The seed of everything random. Default 1."),
    ];

    /// <summary>Flags that are not a sweep's are passed over.</summary>
    public static SweepRequest Parse(IReadOnlyDictionary<string, string> flags)
    {
        var grid = new SweepRequest
        {
            Levels = List("levels", OptionText.Number),
            Deltas = List("deltas", OptionText.Number),
            Adversaries = List("adversaries", OptionText.Choice<Adversary>),
            Orders = List("orders", OptionText.Number),
            RenyiDeltas = List("renyi-deltas", OptionText.Number),
            Engine = One("engine", OptionText.Choice<TrainingEngine>),
            Device = One("device", OptionText.Choice<DeviceDemand>),
            Seed = One("seed", OptionText.Integer),
        };
        SweepGrid.Check(grid);
        return grid;

        T? One<T>(string name, Func<string, string, T> read)
            where T : struct => flags.TryGetValue(name, out var text) ? read(name, text) : null;

        T[]? List<T>(string name, Func<string, string, T> read) =>
            flags.TryGetValue(name, out var text)
                ? text == "none" ? [] : [.. text.Split(',').Select(item => read(name, item))]
                : null;
    }
}
