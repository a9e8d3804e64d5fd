using System.Net;
using System.Net.Sockets;
using EvtCluster.Extremes;

namespace EvtCluster.Server.Hosting;

internal static class WebAddress
{
    /// <summary>Refuses a URL that cannot be listened on, before the silo joins a cluster only to leave it.</summary>
    public static string Checked(string url)
    {
        var address = Parse(url);
        // Kestrel would take any other host name to mean every interface.
        var host = address?.Host switch
        {
            "localhost" => IPAddress.Loopback,
            "*" or "+" => IPAddress.Any,
            var text => IPAddress.TryParse(text, out var parsed) ? parsed : null,
        };
        if (host is null
            || address is not { Scheme: "http" or "https", Port: >= 0 and <= IPEndPoint.MaxPort, PathBase: "" })
        {
            throw new InputException(
                $"--urls has '{url}'. Give an IP address or localhost, with a port, such as http://127.0.0.1:5080.");
        }

        try
        {
            using var socket = new Socket(host.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(host, address.Port));
            return url;
        }
        catch (SocketException fault)
        {
            throw new InputException(
                $"Cannot listen on {url}: {fault.Message.TrimEnd('.')}. Give --urls another address or port.");
        }
    }

    private static BindingAddress? Parse(string url)
    {
        try
        {
            return BindingAddress.Parse(url);
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
