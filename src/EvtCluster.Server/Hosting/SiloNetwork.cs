using System.Net;
using System.Net.Sockets;
using EvtCluster.Extremes;

namespace EvtCluster.Server.Hosting;

/// <summary>
/// Where Orleans listens. Whoever reaches these ports can call any grain, so they stay on loopback unless TLS guards
/// them.
/// </summary>
internal sealed record SiloNetwork
{
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>Null takes a free port, so that several silos can share a machine.</summary>
    public int? SiloPort { get; init; }

    /// <summary>Null opens no gateway for Orleans clients.</summary>
    public int? GatewayPort { get; init; }

    public MutualTls? Tls { get; init; }

    /// <summary>For networks that something else encrypts and guards, such as a service mesh.</summary>
    public bool AllowsPlaintext { get; init; }

    /// <summary>The silo's endpoint, after checking that it and the gateway's can be used.</summary>
    public IPEndPoint Claim()
    {
        if (!IPAddress.IsLoopback(Address) && Tls is null && !AllowsPlaintext)
        {
            throw new InputException(
                $"--advertise {Address} would open Orleans' ports to the network without authentication. "
                + "Give --tls-cert, --tls-key and --tls-ca, or --allow-plaintext if the network is guarded otherwise.");
        }

        using var gateway = GatewayPort is { } port ? Bind("--gateway-port", port) : null;
        using var silo = Bind("--silo-port", SiloPort ?? 0);
        return (IPEndPoint)silo.LocalEndPoint!;
    }

    private Socket Bind(string option, int port)
    {
        var socket = new Socket(Address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(Address, port));
            return socket;
        }
        catch (Exception fault) when (fault is SocketException or ArgumentOutOfRangeException)
        {
            socket.Dispose();
            throw new InputException(
                $"Cannot listen on {Address} port {port}: {fault.Message.TrimEnd('.')}. "
                + $"Check --advertise and {option}.");
        }
    }
}
