using System.Net;
using System.Security.Cryptography.X509Certificates;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Server.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EvtCluster.Cluster.Tests;

public sealed class MutualTlsTests
{
    private static readonly X509Certificate2 Root = Certificates.Authority("firm");
    private static readonly X509Certificate2 Ours = Certificates.Authority("risk", Root);
    private static readonly X509Certificate2 Theirs = Certificates.Authority("payments", Root);

    [Fact]
    public async Task Members_from_different_intermediates_of_the_authority_connect()
    {
        var gateway = EvtProcess.FreePort();
        var network = new SiloNetwork { GatewayPort = gateway, Tls = Load(Root, Ours) };
        await using var service = await TestService.StartAsync(change: options => options with { Network = network });
        await service.Admin.CallAsync("PUT", "datasets/prices?values=prices", ApiClient.Prices(..5));
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.UseOrleansClient(client => client
            .UseStaticClustering(new IPEndPoint(IPAddress.Loopback, gateway))
            .Configure<Orleans.Configuration.ClusterOptions>(
                options => options.ClusterId = options.ServiceId = EvtSerialization.ClusterId)
            .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
            .UseTls(Load(Root, Theirs).Configure)
            .Services.AddEvtClusterSerialization());
        using var host = builder.Build();

        await host.StartAsync();
        var dataset = await host.Services.GetRequiredService<IGrainFactory>().GetGrain<IDatasetGrain>("prices")
            .GetAsync();
        await host.StopAsync();

        Assert.Equal(5, dataset.Newest.Rows);
    }

    [Fact]
    public void An_intermediate_as_the_authority_admits_its_own_and_no_others()
    {
        var namesake = Certificates.Authority("risk", Certificates.Authority("firm"));

        Assert.NotNull(Load(Ours, Ours));
        Assert.Throws<InputException>(() => Load(Ours, Theirs));
        Assert.Throws<InputException>(() => Load(Ours, namesake));
        Assert.Throws<InputException>(() => Load(Ours, namesake, Ours));
        Assert.Throws<InputException>(() => Load(Root, namesake));
    }

    private static MutualTls Load(X509Certificate2 trusted, params X509Certificate2[] issuers)
    {
        using var folder = new ScratchFolder();
        Certificates.WriteTo(folder.Root, trusted, issuers);
        return MutualTls.FromPemFiles(folder.File("tls.crt"), folder.File("tls.key"), folder.File("ca.crt"));
    }
}
