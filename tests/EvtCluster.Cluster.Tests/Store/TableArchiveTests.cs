using System.Globalization;
using System.Text;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Datasets;
using EvtCluster.Storage.Documents;
using EvtCluster.Tables;

namespace EvtCluster.Cluster.Tests;

public sealed class TableArchiveTests(BothStores stores) : IClassFixture<BothStores>
{
    [Fact]
    public async Task Each_of_many_appends_costs_its_own_rows_and_a_correction_one_block()
    {
        var store = await stores.OfAsync(StoreEngine.Sqlite);
        var whole = Read(ApiClient.Prices(..2000));
        var newest = await AddAsync(store, "cost", whole, previous: null);
        var first = await BytesAsync(store, "cost");
        for (var rows = 2001; rows <= 2040; rows++)
        {
            newest = await AddAsync(store, "cost", Read(ApiClient.Prices(..rows)), newest);
        }

        var appended = await BytesAsync(store, "cost");
        await AddAsync(
            store,
            "cost",
            Read(ApiClient.Prices(..2040)).Correct(Read($"date,IBM\n{whole.Dates![900]:O},1")).Table,
            newest);

        // A row is a date and 30 values, and each version has a heading.
        Assert.InRange(first, 2000 * 244, (2000 * 244) + 1000);
        Assert.InRange(appended - first, 40 * 244, 40 * (244 + 1000));
        Assert.InRange(await BytesAsync(store, "cost") - appended, 244, first / 10);
    }

    [Fact]
    public async Task Every_kept_version_of_a_random_history_reads_back_whatever_is_dropped()
    {
        var store = await stores.OfAsync(StoreEngine.Sqlite);
        using var document = new OwnDocument<Dataset>(store, DocumentKinds.Datasets, "random");
        var random = new Random(19);
        List<double> values = [.. Enumerable.Range(0, 12_000).Select(_ => random.NextDouble())];
        Dictionary<DatasetVersion, double[]> kept = [];
        DatasetVersion? newest = null;
        for (var step = 1; step <= 40; step++)
        {
            var place = random.Next(values.Count);
            values = random.Next(5) switch
            {
                0 => [.. values[..place], random.NextDouble(), .. values[place..]],
                1 => [.. values[..place], random.NextDouble(), .. values[(place + 1)..]],
                2 => values[..^random.Next(1, 300)],
                3 when kept.Count > 0 => [.. kept.Values.First()],
                _ => [.. values, random.NextDouble()],
            };
            var text = "loss\n"
                + string.Join('\n', values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)));
            kept[newest = await AddAsync(store, "random", Read(text), newest)] = [.. values];
            if (step % 8 == 0)
            {
                kept = kept.Where(_ => random.Next(2) == 0).ToDictionary();
                await KeepOnlyAsync(kept.Keys);
            }
        }

        using var archive = new TableArchive(store);
        Assert.True(kept.Count > 2);
        foreach (var (version, expected) in kept)
        {
            Assert.Equal(expected, (await archive.LoadAsync("random", version)).ValuesOf("loss").ToArray());
        }

        await KeepOnlyAsync([]);
        Assert.Equal(0, await BytesAsync(store, "random"));

        async Task KeepOnlyAsync(IEnumerable<DatasetVersion> versions)
        {
            var history = (await store.FindAsync(DocumentKinds.TableHistories, "random"))!;
            await store.CommitAsync(
                new Changes().Put(DocumentKinds.TableHistories, "random", history.Value.AfterDeletion()));
            await new VersionExpiry(history.Revision + 1, [.. versions.Select(VersionKey.Of)], null)
                .ApplyAsync(store, "random", document);
        }
    }

    private static Table Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private static Table Read(byte[] file) => TableReader.Read(new MemoryStream(file), "file");

    private static async Task<DatasetVersion> AddAsync(
        DocumentStore store, string name, Table table, DatasetVersion? previous)
    {
        var version = new VersionDraft(table, ValueKind.Losses, "file", VersionOrigin.Upload)
            .After(previous, default, "test");
        var changes = new Changes();
        new TableChunks(table, await store.FindAsync(DocumentKinds.TableHistories, name)).AddTo(changes, name, version);
        await store.CommitAsync(changes);
        return version;
    }

    private static async Task<int> BytesAsync(DocumentStore store, string name) =>
        (await store.ListAsync(DocumentKinds.Chunks, new() { Owners = [name] })).Sum(chunk => chunk.Value.Length);
}
