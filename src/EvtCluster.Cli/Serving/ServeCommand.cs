using System.CommandLine;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Server.Hosting;
using EvtCluster.Storage;

namespace EvtCluster.Cli.Serving;

internal static class ServeCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "serve", "Run the service: the API, the pages, schedules and workers.", "evt serve --demo");
        var flags = new FlagSet(command, ServeOptions.Table);
        command.SetAction((parsed, cancellation) => RunAsync(parsed, flags.Read(parsed), cancellation));
        return command;
    }

    private static async Task RunAsync(
        ParseResult parsed, Dictionary<string, string> flags, CancellationToken cancellation)
    {
        var asked = ServeOptions.Table.Read(flags, new ServeOptions());
        var (options, location) = (asked.ForService(), asked.Store);
        if (options.Cluster.Role == SiloRole.Worker && location?.Contains("://", StringComparison.Ordinal) != true)
        {
            throw new InputException(
                "A worker joins a cluster, and a SQLite store serves one process. "
                + "Give --store the cluster's postgres:// URL.");
        }

        await using var database = await SiloInput.OpenStoreAsync(location, StoreUse.Service, cancellation);
        await using var service = await Service.StartAsync(options, database, extend: null, cancellation);
        var started =
            new { service.Urls, Store = database.Location, options.Cluster.Role, AdminKey = service.NewAdminKey };
        Terminal.Print(parsed, started, output =>
        {
            output.WriteLine(
                $"Silo {options.Cluster.SiloName} with {options.Cluster.Devices.Count} worker(s), on the "
                + $"store {database.Location}");
            if (service.NewAdminKey is { } key)
            {
                output.WriteLine(
                    $"The administrator's key is {key}\nKeep it: it is not shown again. "
                    + "If it is lost, set EVT_ADMIN_KEY.");
            }

            output.WriteLine($"Listening on {string.Join(" and ", service.Urls)}");
        });
        if (asked.Demo)
        {
            await Demo.LoadAsync(service.Services, Demo.UsualDays, cancellation);
        }

        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, service.Stopping);
        await Task.WhenAny(Task.Delay(Timeout.Infinite, either.Token));
        if (!cancellation.IsCancellationRequested)
        {
            throw new InvalidOperationException(
                "The silo stopped itself, as it does when the others have declared it dead. Start it again.");
        }
    }
}
