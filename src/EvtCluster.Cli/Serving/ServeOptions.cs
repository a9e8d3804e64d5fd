using System.Net;
using EvtCluster.Cli.Input;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Server.Access.SignOn;
using EvtCluster.Server.Hosting;

namespace EvtCluster.Cli.Serving;

/// <summary>What <c>evt serve</c> is asked for, by its flags and its environment.</summary>
internal sealed record ServeOptions
{
    private const int ShortestAdminKey = 8;

    public static OptionTable<ServeOptions> Table { get; } = new OptionTable<ServeOptions>()
        .Text("urls", "Where to listen. Default http://127.0.0.1:5080; a worker takes a free port.",
            (serve, urls) => serve with { Urls = urls })
        .Text("public-url", "Where users reach the service through a reverse proxy, with any path prefix.",
            (serve, url) => serve with { PublicAddress = PublicAddress.Parse(url) })
        .Text("store", "A SQLite file, or a cluster's postgres:// URL. Default: EVT_STORE, else a file of this user's.",
            (serve, store) => serve with { Store = store })
        .Choice<SiloRole>("role", "all (the default), frontend or worker.",
            (serve, role) => serve with { Role = role })
        .Add(SiloInput.Devices, (serve, devices) => serve with { Devices = devices })
        .Switch("demo", "Load sample prices and books, with a nightly schedule.",
            (serve, demo) => serve with { Demo = demo })
        .Text("sso", "A JSON file that names an OpenID Connect issuer and gives roles to its claims.",
            (serve, path) => serve with { SignOn = InputFile.Read(path, SignOnSettings.Read) })
        .Text("advertise", "The IP address at which other silos reach this one. Default 127.0.0.1.",
            (serve, address) => serve with { Network = serve.Network with { Address = Advertised(address) } })
        .Integer("silo-port", "The port for other silos. Default: a free one.",
            (serve, port) => serve with { Network = serve.Network with { SiloPort = Port("silo-port", port) } })
        .Integer("gateway-port", "Open this port to Orleans clients. Default: none.",
            (serve, port) => serve with { Network = serve.Network with { GatewayPort = Port("gateway-port", port) } })
        .Text("tls-cert", "This silo's certificate for mutual TLS on those ports, then any intermediates, as PEM.",
            (serve, path) => serve with { TlsCertificate = path })
        .Text("tls-key", "Its private key, as PEM.", (serve, path) => serve with { TlsKey = path })
        .Text("tls-ca", "The authority of all silos' and clients' certificates, as PEM.",
            (serve, path) => serve with { TlsAuthority = path })
        .Switch("allow-plaintext", "Let those ports leave loopback without TLS, on a network guarded otherwise.",
            (serve, allow) => serve with { Network = serve.Network with { AllowsPlaintext = allow } })
        .Integer("rate-limit", "Requests a second for each key; 0 for no limit. Default 2000.",
            (serve, rate) => serve with
            {
                Limits = serve.Limits with { RequestsPerSecond = Within("rate-limit", rate, 0, 10_000_000) },
            })
        .Integer("max-upload-mb", "The largest file that may be uploaded. Default 256.",
            (serve, size) => serve with
            {
                Limits = serve.Limits with
                {
                    UploadMegabytes = Within("max-upload-mb", size, 1, ServiceLimits.LargestUploadMegabytes),
                },
            });

    public string? Store { get; private init; } = Variable("EVT_STORE");

    public bool Demo { get; private init; }

    private string? Urls { get; init; }

    private PublicAddress? PublicAddress { get; init; }

    private SiloRole Role { get; init; }

    private string? Devices { get; init; }

    private SignOnSettings? SignOn { get; init; }

    private SiloNetwork Network { get; init; } = new();

    private string? TlsCertificate { get; init; }

    private string? TlsKey { get; init; }

    private string? TlsAuthority { get; init; }

    private ServiceLimits Limits { get; init; } = new();

    public ServiceOptions ForService()
    {
        var usualUrl = Role == SiloRole.Worker ? "http://127.0.0.1:0" : "http://127.0.0.1:5080";
        return new ServiceOptions
        {
            Urls = (Urls ?? usualUrl).Split([',', ';']),
            PublicAddress = PublicAddress,
            AdminKey = AdminKey(),
            Cluster = SiloInput.Settings(Role, Devices),
            SignOn = SignOn is null ? null : SignOn with { ClientSecret = Variable("EVT_SSO_CLIENT_SECRET") },
            Limits = Limits,
            Network = Network with { Tls = Tls() },
        };
    }

    private static string? AdminKey() => Variable("EVT_ADMIN_KEY") switch
    {
        { } key when key.Length < ShortestAdminKey || key.Any(letter => letter is <= ' ' or > '~') =>
            throw new InputException(
                $"EVT_ADMIN_KEY cannot be a key. Give it at least {ShortestAdminKey} ASCII characters and no "
                + "spaces, best 32 random ones."),
        var key => key,
    };

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;

    private static IPAddress Advertised(string text) =>
        IPAddress.TryParse(text, out var address)
        && !address.Equals(IPAddress.Any)
        && !address.Equals(IPAddress.IPv6Any)
            ? address
            : throw new InputException(
                $"--advertise has '{text}'. Give the one IP address at which the other silos reach this machine.");

    private static int Port(string name, int port) => Within(name, port, 1, IPEndPoint.MaxPort);

    private static int Within(string name, int value, int least, int most) => value >= least && value <= most
        ? value
        : throw new InputException($"--{name} is {value}. Give a number from {least} to {most}.");

    private MutualTls? Tls() => (TlsCertificate, TlsKey, TlsAuthority) switch
    {
        (null, null, null) => null,
        ({ } certificate, { } key, { } authority) => MutualTls.FromPemFiles(certificate, key, authority),
        _ => throw new InputException("Mutual TLS needs three files. Give all of --tls-cert, --tls-key and --tls-ca."),
    };
}
