using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using EvtCluster.Benchmarks;
using EvtCluster.Benchmarks.SideBySide;
using EvtCluster.Benchmarks.WholeSystem;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var studies = StudyAttribute.All();
studies.TryAdd("side-by-side", output => Task.FromResult(Comparison.Run(output)));
foreach (var (name, run) in new Dictionary<string, Func<TextWriter, Task>>
{
    ["commands"] = CommandStudies.RunAsync,
    ["workers"] = SweepStudies.WorkersAsync,
    ["coordination"] = SweepStudies.CoordinationAsync,
    ["queries"] = QueryStudy.RunAsync,
})
{
    studies.TryAdd($"system {name}", async output =>
    {
        await run(output);
        return true;
    });
}

if (args is [[not '-', ..], ..])
{
    if (studies.TryGetValue(string.Join(' ', args), out var study))
    {
        return await study(Console.Out) ? 0 : 1;
    }

    await Console.Error.WriteLineAsync($"The studies are: {string.Join(", ", studies.Keys.Order())}.");
    return 1;
}

// In this process, so that a run does not first rebuild the solution.
var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault());

// Our copy of TorchSharp is unoptimised on purpose; its work is done in native code.
config = config.WithOptions(ConfigOptions.DisableOptimizationsValidator);
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Comparison).Assembly).Run(args, config);
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success))
    ? 1
    : 0;
