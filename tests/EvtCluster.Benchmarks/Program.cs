using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using EvtCluster.Benchmarks.Adversaries;
using EvtCluster.Benchmarks.SideBySide;
using EvtCluster.Benchmarks.WholeSystem;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is ["side-by-side"])
{
    return Comparison.Run(Console.Out) ? 0 : 1;
}

if (args is ["adversary", var study])
{
    return AdversaryStudies.Run(study, Console.Out) ? 0 : 1;
}

if (args is ["system", var part])
{
    Func<TextWriter, Task>? measure = part switch
    {
        "commands" => CommandStudies.RunAsync,
        "workers" => SweepStudies.WorkersAsync,
        "coordination" => SweepStudies.CoordinationAsync,
        "queries" => QueryStudy.RunAsync,
        "night" => NightStudy.RunAsync,
        _ => null,
    };
    await (measure?.Invoke(Console.Out)
        ?? Console.Error.WriteLineAsync("The studies are commands, workers, coordination, queries and night."));
    return measure is null ? 1 : 0;
}

// In this process, so that a run does not first rebuild the solution.
var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault());

// Our copy of TorchSharp is unoptimised on purpose; its work is done in native code.
config = config.WithOptions(ConfigOptions.DisableOptimizationsValidator);
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Comparison).Assembly).Run(args, config);
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success))
    ? 1
    : 0;
