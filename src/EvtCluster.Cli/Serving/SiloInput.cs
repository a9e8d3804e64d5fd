using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Storage;
using EvtCluster.Torch;

namespace EvtCluster.Cli.Serving;

/// <summary>What <c>evt serve</c> and the silo inside <c>evt report</c> are both set up with.</summary>
internal static class SiloInput
{
    public static Flag Devices { get; } = new(
        "devices", "One worker slot for each of cpu, cuda:0, ..; cpu,cpu is two. By default one cpu a core.");

    public static ClusterSettings Settings(SiloRole role, string? devices)
    {
        if (role == SiloRole.Frontend && devices is not null)
        {
            throw new InputException("A frontend trains nothing. Drop --devices, or give --role all.");
        }

        var slots = devices?.Split(',', StringSplitOptions.TrimEntries)
            ?? [.. Enumerable.Repeat("cpu", role == SiloRole.Frontend ? 0 : Environment.ProcessorCount)];
        foreach (var device in slots.Where(device => device != "cpu").Distinct())
        {
            TorchRuntime.Require(device);
        }

        return new ClusterSettings
        {
            Role = role,
            Devices = slots,
            TorchEngine = device => new TorchEngine(device),
            Networks = new TorchNetworks(slots.FirstOrDefault("cpu")),
        };
    }

    /// <param name="location">
    /// Null is a file in the user's own data folder, one for reports and one for the service.
    /// </param>
    public static Task<Database> OpenStoreAsync(string? location, StoreUse use, CancellationToken cancellation)
    {
        var usualFile = use == StoreUse.Report ? "reports.db" : "service.db";
        location ??= UserFolder.Location is { } folder
            ? Path.Combine(folder, usualFile)
            : throw new InputException("This user has no home folder to keep a store in. Give --store a path.");
        return Database.OpenAsync(
            location, use, reason => Console.Error.WriteLine(Terminal.Printable(reason)), cancellation);
    }
}
