using System.IO.Compression;
using System.Text.Json.Nodes;

namespace EvtCluster.Cluster.Tests;

/// <summary>What each release stored, written by tests/data/stores/write.</summary>
public sealed class ReleasedStoreTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "data", "stores");

    public static TheoryData<string> Releases =>
        [.. Directory.GetFiles(Folder, "*.db.gz").Select(path => Path.GetFileName(path)[..^6])];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_released_store_opens_whole_and_can_be_worked_on(string release)
    {
        using var scratch = new ScratchFolder();
        File.WriteAllBytes(scratch.File("store.db"), Unpacked($"{release}.db.gz"));
        var answers = JsonNode.Parse(Unpacked($"{release}.json.gz"))!.AsObject();

        await using var service = await TestService.StartAsync(store: scratch.File("store.db"));

        foreach (var (path, answer) in answers)
        {
            AssertKept(answer, await service.Admin.GetAsync(path));
        }

        // The stored table gives what a fresh upload of its rows does.
        await service.Admin.PutBookAsync(
            "fresh", new Dictionary<string, double> { ["AA"] = 2e6, ["AXP"] = -1e6 }, rows: 701);
        AssertKept((await service.Admin.GetAsync("portfolios/fresh/risk"))["rows"],
            (await service.Admin.GetAsync("portfolios/book/risk"))["rows"]);
        await service.Admin.EndedAsync(await service.Admin.StartAsync("book", Grids.Trained(100)));
    }

    // A later release may add fields.
    private static void AssertKept(JsonNode? then, JsonNode? now)
    {
        switch (then)
        {
            case JsonObject fields:
                Assert.All(fields, field => AssertKept(field.Value, now?[field.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now?.AsArray().Count);
                Assert.All(items, (item, index) => AssertKept(item, now![index]));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(then, now), $"{then?.GetPath()} was {then} and is {now}.");
                break;
        }
    }

    private static byte[] Unpacked(string name)
    {
        using var packed = new GZipStream(File.OpenRead(Path.Combine(Folder, name)), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        packed.CopyTo(bytes);
        return bytes.ToArray();
    }
}
