// A desk's own program, which calls a portfolio grain through an Orleans client.
using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using EvtCluster.Contracts;
using EvtCluster.Extremes.Margins;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using static System.FormattableString;

if (args is not [var gateway, var name, ..])
{
    Console.Error.WriteLine("Usage: DeskClient IP:GATEWAY_PORT PORTFOLIO [FOLDER_OF_TLS_FILES]");
    return 2;
}

var builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddEvtClusterSerialization();
builder.UseOrleansClient(client =>
{
    client.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = EvtSerialization.ClusterId);
    client.UseStaticClustering(IPEndPoint.Parse(gateway));
    client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
    if (args is [_, _, var folder])
    {
        client.UseTls(X509Certificate2.CreateFromPemFile(
            Path.Combine(folder, "tls.crt"), Path.Combine(folder, "tls.key")), tls =>
            tls.OnAuthenticateAsClient = (_, handshake) =>
            {
                handshake.TargetHost = EvtSerialization.ClusterId;
                ((SslClientAuthenticationOptions)handshake.SslClientAuthenticationOptions).CertificateChainPolicy =
                    new()
                    {
                        TrustMode = X509ChainTrustMode.CustomRootTrust,
                        CustomTrustStore =
                            { X509CertificateLoader.LoadCertificateFromFile(Path.Combine(folder, "ca.crt")) },
                        RevocationMode = X509RevocationMode.NoCheck,
                    };
            });
    }
});

using var host = builder.Build();
try
{
    await host.StartAsync();
    var portfolio = host.Services.GetRequiredService<IClusterClient>().GetGrain<IPortfolioGrain>(name);
    var options = new RiskOptions { Levels = [0.99], Order = 2, Delta = 0.01 };
    Show(name, await portfolio.GetRiskAsync(options));

    var positions = (await portfolio.GetAsync()).Definition.Positions ?? [];
    var halved = positions.ToDictionary(held => held.Key, held => held.Value / 2);
    Show("half the book", await portfolio.WhatIfAsync(halved, options));
    return 0;
}
catch (Exception fault) when (fault is RefusalException or OrleansException)
{
    Console.Error.WriteLine(fault.Message);
    return 2;
}
finally
{
    await host.StopAsync();
}

static void Show(string book, PortfolioRisk answer)
{
    var row = answer.Risk.Rows[0];
    Console.WriteLine(
        Invariant($"{book}: long-run VaR {row.ValueAtRisk:F0}, ES {row.ExpectedShortfall:F0}, ")
        + Invariant($"worst-case ES {row.RobustExpectedShortfall:F0}, on data {answer.Snapshot.Data.Hash[..12]}"));
}
