using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Datasets;
using EvtCluster.Storage;
using EvtCluster.Storage.Documents;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Cluster.Tests;

/// <summary>What each release stored, written by tests/data/stores/write.</summary>
public sealed class ReleasedStoreTests(BothStores stores) : IClassFixture<BothStores>, IDisposable
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "data", "stores");

    private readonly ScratchFolder scratch = new();

    public static MatrixTheoryData<string, StoreEngine> Releases => new(
        Directory.GetFiles(Folder, "*.db.gz").Select(path => Path.GetFileName(path)[..^6]),
        Enum.GetValues<StoreEngine>());

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_released_store_opens_whole_and_can_be_worked_on(string release, StoreEngine engine)
    {
        var store = engine == StoreEngine.Sqlite ? OnSqlite(release) : OnPostgres(release, $"release_{release}");
        var answers = JsonNode.Parse(Unpacked($"{release}.json.gz"))!.AsObject();

        await using var service = await TestService.StartAsync(store: store);

        foreach (var (path, answer) in answers)
        {
            AssertKept(answer, await service.Admin.GetAsync(path));
        }

        var documents = service.Services.GetRequiredService<DocumentStore>();
        await Eventually.ReadAsync(
            () => documents.ListAsync(DocumentKinds.WholeTables, new()), left => left.Count == 0);
        using var archive = new TableArchive(documents);
        foreach (var answer in answers.Where(answer => answer.Key.StartsWith("datasets/", StringComparison.Ordinal)))
        {
            var dataset = answer.Value.Deserialize<Dataset>(EvtJson.Options)!;
            await Assert.AllAsync(dataset.Versions, async version =>
                Assert.Equal(version.Hash, (await archive.LoadAsync(dataset.Name, version)).Hash));
        }

        // The stored table gives what a fresh upload of its rows does.
        await service.Admin.PutBookAsync(
            "fresh", new Dictionary<string, double> { ["AA"] = 2e6, ["AXP"] = -1e6 }, rows: 701);
        AssertKept(
            (await service.Admin.GetAsync("portfolios/fresh/risk"))["rows"],
            (await service.Admin.GetAsync("portfolios/book/risk"))["rows"]);
        await service.Admin.EndedAsync(await service.Admin.StartAsync("book", Grids.Trained(100)));
        await service.Admin.CallAsync("POST", "datasets/dow/rows", SamplePrices.Csv([701], "AA", "AXP"));
        await service.Admin.UntilAsync("portfolios/book/risk", risk => (int)risk["observations"]! == 701);
    }

    [Fact]
    public async Task A_store_is_not_upgraded_under_an_older_silo_that_still_runs()
    {
        var url = OnPostgres("0.1.0", "in_use");
        stores.Postgres.Query(
            "INSERT INTO clusters VALUES ('c', 1); "
            + "INSERT INTO silos VALUES ('c', '127.0.0.1', 1, 1, 'old', 'host', 3, 0, NULL, now(), now() + '1 hour')",
            "in_use");
        var told = "";

        await (await Database.OpenAsync(url, StoreUse.Service, FreezeTheOldSilo, default)).DisposeAsync();

        Assert.Contains("this upgrade needs a stop", told, StringComparison.Ordinal);
        Assert.Equal("6", stores.Postgres.Query("SELECT status FROM silos", "in_use"));

        void FreezeTheOldSilo(string reason)
        {
            told = reason;
            Assert.Equal("1", stores.Postgres.Query("SELECT max(version) FROM evt_schema", "in_use"));
            stores.Postgres.Query("UPDATE silos SET last_seen = now() - interval '21 s'", "in_use");
        }
    }

    public void Dispose() => scratch.Dispose();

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
            // What is worked out anew from the store may differ in its last bits from one processor to another.
            case JsonValue number when number.GetValueKind() == JsonValueKind.Number && now is not null:
                Assert.Equal((double)number, (double)now, 1e-12 * Math.Abs((double)number));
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

    private string OnSqlite(string release)
    {
        File.WriteAllBytes(scratch.File("store.db"), Unpacked($"{release}.db.gz"));
        return scratch.File("store.db");
    }

    /// <summary>The release's documents, in the schema that its own scripts make on PostgreSQL.</summary>
    private string OnPostgres(string release, string name)
    {
        using var sqlite = new SqliteConnection($"Data Source={OnSqlite(release)};Pooling=false");
        sqlite.Open();
        var scripts = Path.Combine(Repository.Root, "src", "EvtCluster.Storage", "Schema", "Postgres");
        string[] statements =
        [
            "CREATE TABLE evt_schema (version integer PRIMARY KEY);",
            .. Column("SELECT printf('%03d', version) FROM evt_schema ORDER BY version").Select(
                number => File.ReadAllText(Path.Combine(scripts, $"{number}.sql"))
                    + $"INSERT INTO evt_schema VALUES ({number});"),
            .. Column("""
                SELECT printf('INSERT INTO documents VALUES (%Q, %Q, %Q, %Q, %Q, %d, %d, ''\x%s'');',
                              kind, name, owner, tag, position, revision, format, hex(body))
                FROM documents
                """),
        ];
        var postgres = stores.Postgres;
        File.WriteAllLines(postgres.File("release.sql"), statements);
        postgres.Query($"CREATE DATABASE \"{name}\"");
        postgres.Tool("psql", "--set", "ON_ERROR_STOP=1", "--file", postgres.File("release.sql"), postgres.UrlOf(name));
        return postgres.UrlOf(name);

        List<string> Column(string sql)
        {
            using var query = new SqliteCommand(sql, sqlite);
            using var rows = query.ExecuteReader();
            return [.. rows.Cast<System.Data.IDataRecord>().Select(row => row.GetString(0))];
        }
    }
}
