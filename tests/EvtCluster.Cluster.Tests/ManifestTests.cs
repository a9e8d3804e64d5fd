using k8s;
using k8s.Models;

namespace EvtCluster.Cluster.Tests;

public sealed class ManifestTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "k8s");

    [Fact]
    public void Every_manifest_loads_strictly_and_every_pod_is_confined()
    {
        var pods = Directory.GetFiles(Folder, "*.yaml", SearchOption.AllDirectories).Where(
            file => !file.EndsWith("kustomization.yaml", StringComparison.Ordinal))
            .SelectMany(Load)
            .Select(resource =>
                ((resource as V1Deployment)?.Spec.Template ?? (resource as V1StatefulSet)?.Spec.Template)?.Spec)
            .OfType<V1PodSpec>().ToArray();

        Assert.Equal(4, pods.Length);
        Assert.All(pods, pod =>
        {
            var container = Assert.Single(pod.Containers);
            Assert.True(pod.SecurityContext.RunAsNonRoot);
            Assert.False(container.SecurityContext.AllowPrivilegeEscalation);
            Assert.NotNull(container.ReadinessProbe);
            Assert.Contains("memory", container.Resources.Limits.Keys);
            Assert.DoesNotContain(container.Env, variable =>
                variable.Name is "EVT_STORE" or "EVT_ADMIN_KEY" or "POSTGRES_PASSWORD" && variable.Value is not null);
        });
        Assert.Single(pods, pod => pod.Containers[0].Resources.Limits.ContainsKey("nvidia.com/gpu"));
        Assert.ThrowsAny<YamlDotNet.Core.YamlException>(
            () => KubernetesYaml.LoadAllFromString("apiVersion: v1\nkind: Service\nspec:\n  prots: []", strict: true));
    }

    [Fact]
    public async Task Silos_started_as_the_manifests_say_form_a_cluster_and_answer_their_probes()
    {
        using var postgres = new PostgresServer();
        using var secrets = new ScratchFolder();
        Certificates.WriteTo(secrets.Root);
        // Linux gives the whole of 127/8 to loopback, so each pod can have an address of its own and keep its ports.
        var pods = new[]
        {
            (File: "base/frontend.yaml", Address: RandomLoopback()),
            (File: "base/worker.yaml", Address: RandomLoopback()),
        };
        using var frontend = new EvtProcess(StartInfo(pods[0].File, pods[0].Address, postgres.Url, secrets.Root));
        using var worker = new EvtProcess(StartInfo(pods[1].File, pods[1].Address, postgres.Url, secrets.Root));
        await Task.WhenAll(frontend.UrlAsync(), worker.UrlAsync());

        using var kubelet = new HttpClient();
        foreach (var (file, address) in pods)
        {
            var container = ContainerOf(file);
            foreach (var probe in new[] { container.StartupProbe, container.LivenessProbe, container.ReadinessProbe })
            {
                var port = container.Ports.Single(named => named.Name == probe.HttpGet.Port).ContainerPort;
                Assert.True(
                    (await kubelet.GetAsync($"http://{address}:{port}{probe.HttpGet.Path}")).IsSuccessStatusCode);
            }
        }

        using var api = new ApiClient(await frontend.UrlAsync());
        await api.PutBookAsync("book", rows: 600);
        Grids.AssertOrdered(await api.EndedAsync(await api.StartAsync("book", Grids.Trained(0, 100))));
    }

    [Fact]
    public async Task A_gpu_worker_without_its_device_refuses_to_start()
    {
        Assert.SkipWhen(File.Exists("/dev/nvidia0"), "This machine has a GPU.");
        using var secrets = new ScratchFolder();
        Certificates.WriteTo(secrets.Root);

        var run = await Evt.RunAsync(
            StartInfo("overlays/gpu/gpu-worker.yaml", "127.0.0.1", "postgres://evt@127.0.0.1:1/evt", secrets.Root));

        run.AssertRefused("cuda:0");
    }

    private static string RandomLoopback() => $"127.77.{Random.Shared.Next(1, 250)}.{Random.Shared.Next(1, 250)}";

    private static List<object> Load(string file) =>
        KubernetesYaml.LoadAllFromString(File.ReadAllText(file), strict: true);

    private static V1Container ContainerOf(string file) =>
        Load(Path.Combine(Folder, file)).OfType<V1Deployment>().Single().Spec.Template.Spec.Containers[0];

    /// <summary>
    /// Does the kubelet's part: resolves the references, expands $(NAME), and stands in for the mount and the pod's
    /// network.
    /// </summary>
    private static System.Diagnostics.ProcessStartInfo StartInfo(
        string file, string address, string store, string secrets)
    {
        var container = ContainerOf(file);
        var environment = container.Env.ToDictionary(variable => variable.Name, variable => variable switch
        {
            { ValueFrom.FieldRef.FieldPath: "status.podIP" } => address,
            { ValueFrom.SecretKeyRef.Key: "store" } => store,
            { ValueFrom.SecretKeyRef.Key: "admin-key" } => ApiClient.AdminKey,
            _ => variable.Value,
        });
        var replacements = environment.Select(variable => ($"$({variable.Key})", variable.Value))
            .Append((container.VolumeMounts.Single(mount => mount.Name == "tls").MountPath, secrets))
            .Append(("0.0.0.0", address));
        var start = Evt.StartInfo(container.Args.Select(argument =>
            replacements.Aggregate(
                argument, (text, pair) => text.Replace(pair.Item1, pair.Item2, StringComparison.Ordinal))));
        environment.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        return start;
    }
}
