using System.CommandLine;
using System.Net;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Server.Hosting;
using EvtCluster.Storage;

namespace EvtCluster.Cli.Serving;

internal static class ServeCommand
{
    private const int ShortestAdminKey = 8;

    public static Command Build()
    {
        var command = new EvtCommand(
            "serve", "Run the service: the API, the pages, schedules and workers.", "evt serve --demo");
        var flags = new FlagSet(command, [
            new("urls", "Where to listen. Default http://127.0.0.1:5080; a worker takes a free port."),
            new("store",
                "A SQLite file, or a postgres:// URL that the silos of a cluster share. Default: "
                + "EVT_STORE, else a file of this user's."),
            new("role", "all (the default), frontend or worker."),
            SiloInput.Devices,
            new("demo", "Load the sample prices and book, with a nightly schedule.", IsSwitch: true),
            new("advertise", "The IP address at which other silos reach this one. Default 127.0.0.1."),
            new("silo-port", "The port for other silos. Default: a free one."),
            new("gateway-port", "Open this port to Orleans clients. Default: none."),
            new("tls-cert", "This silo's certificate for mutual TLS on those ports, as PEM."),
            new("tls-key", "Its private key, as PEM."),
            new("tls-ca", "The authority of all silos' and clients' certificates, as PEM."),
            new(
                "allow-plaintext",
                "Let those ports leave loopback without TLS, where the network is guarded otherwise.",
                IsSwitch: true),
            new("rate-limit", "Requests a second for each key; 0 for no limit. Default 2000."),
            new("max-upload-mb", "The largest file that may be uploaded. Default 256."),
        ]);
        command.SetAction((parsed, cancellation) => RunAsync(parsed, flags.Read(parsed), cancellation));
        return command;
    }

    private static async Task RunAsync(
        ParseResult parsed, Dictionary<string, string> flags, CancellationToken cancellation)
    {
        var options = Options(flags);
        var location = flags.GetValueOrDefault("store") ?? Variable("EVT_STORE");
        if (options.Cluster.Role == SiloRole.Worker && location?.Contains("://", StringComparison.Ordinal) != true)
        {
            throw new InputException(
                "A worker joins a cluster, and a SQLite store serves one process. "
                + "Give --store the cluster's postgres:// URL.");
        }

        await using var database = await SiloInput.OpenStoreAsync(location, StoreUse.Service, cancellation);
        await using var service = await Service.StartAsync(options, database, extend: null, cancellation);
        Terminal.Print(parsed,
            new { service.Urls, Store = database.Location, options.Cluster.Role, AdminKey = service.NewAdminKey },
            output =>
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
        if (flags.ContainsKey("demo"))
        {
            await Demo.LoadAsync(service.Services);
        }

        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, service.Stopping);
        await Task.WhenAny(Task.Delay(Timeout.Infinite, either.Token));
        if (!cancellation.IsCancellationRequested)
        {
            throw new InvalidOperationException(
                "The silo stopped itself, as it does when the others have declared it dead. Start it again.");
        }
    }

    private static ServiceOptions Options(Dictionary<string, string> flags)
    {
        var role = OptionText.Choice<SiloRole>("role", flags.GetValueOrDefault("role", "all"));
        var limits = new ServiceLimits();
        var adminKey = Variable("EVT_ADMIN_KEY");
        if (adminKey is not null
            && (adminKey.Length < ShortestAdminKey || adminKey.Any(letter => letter is <= ' ' or > '~')))
        {
            throw new InputException(
                $"EVT_ADMIN_KEY cannot be a key. Give it at least {ShortestAdminKey} ASCII characters and no "
                + "spaces, best 32 random ones.");
        }

        return new ServiceOptions
        {
            Urls = flags.GetValueOrDefault(
                "urls", role == SiloRole.Worker ? "http://127.0.0.1:0" : "http://127.0.0.1:5080")
                .Split([',', ';']),
            Cluster = SiloInput.Settings(role, flags.GetValueOrDefault("devices")),
            AdminKey = adminKey,
            Limits = new ServiceLimits
            {
                RequestsPerSecond = Whole(flags, "rate-limit", 0, 10_000_000) ?? limits.RequestsPerSecond,
                UploadMegabytes = Whole(flags, "max-upload-mb", 1, ServiceLimits.LargestUploadMegabytes)
                    ?? limits.UploadMegabytes,
            },
            Network = new SiloNetwork
            {
                Address = Advertised(flags.GetValueOrDefault("advertise", "127.0.0.1")),
                SiloPort = Whole(flags, "silo-port", 1, IPEndPoint.MaxPort),
                GatewayPort = Whole(flags, "gateway-port", 1, IPEndPoint.MaxPort),
                AllowsPlaintext = flags.ContainsKey("allow-plaintext"),
                Tls = (
                    flags.GetValueOrDefault("tls-cert"),
                    flags.GetValueOrDefault("tls-key"),
                    flags.GetValueOrDefault("tls-ca")) switch
                {
                    (null, null, null) => null,
                    ({ } certificate, { } key, { } authority) => MutualTls.FromPemFiles(certificate, key, authority),
                    _ => throw new InputException(
                        "Mutual TLS needs three files. Give all of --tls-cert, --tls-key and --tls-ca."),
                },
            },
        };
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;

    private static IPAddress Advertised(string text) =>
        IPAddress.TryParse(text, out var address) && !address.Equals(IPAddress.Any)
            && !address.Equals(IPAddress.IPv6Any)
            ? address
            : throw new InputException(
                $"--advertise has '{text}'. Give the one IP address at which the other silos reach this machine.");

    private static int? Whole(Dictionary<string, string> flags, string name, int least, int most) =>
        flags.TryGetValue(name, out var text)
            ? OptionText.Integer(name, text) is var value && value >= least && value <= most
                ? value
                : throw new InputException($"--{name} is {value}. Give a number from {least} to {most}.")
            : null;
}
