using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Torch;

namespace EvtCluster.Cli.Joint;

/// <summary>What trains the adversary of <c>evt joint stress</c>, and where its worst model is written.</summary>
internal sealed record StressSetup(StressSetup.EngineKind Engine = default, string Device = "cpu", string? Out = null)
{
    public enum EngineKind
    {
        Managed,
        Torch,
    }

    public static OptionTable<StressSetup> Flags { get; } = new OptionTable<StressSetup>()
        .Choice<EngineKind>(
            "engine",
            "What trains the adversary: managed (default) or torch.",
            (setup, engine) => setup with { Engine = engine })
        .Text(
            "device",
            "Where Torch runs: cpu (default), or a GPU such as cuda:0.",
            (setup, device) => setup with { Device = device })
        .Text("out", "Write the worst model to this file.", (setup, path) => setup with { Out = path });

    public IAdversaryEngine Trainer => Engine == EngineKind.Torch ? new TorchEngine(Device) : new ManagedEngine();

    /// <summary>Refuses what would fail only after the training.</summary>
    public void Check(StressRequest request)
    {
        if (Engine == EngineKind.Torch)
        {
            TorchRuntime.Require(Device);
        }
        else if (Device != "cpu" || request.OnGenerator)
        {
            var option = request.OnGenerator ? "--on-generator" : $"--device {Device}";
            throw new InputException($"{option} needs Torch. Add --engine torch.");
        }

        if (Out is not null)
        {
            OutputFile.Check(Out);
        }
    }
}
