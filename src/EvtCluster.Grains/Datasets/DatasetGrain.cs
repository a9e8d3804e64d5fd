using EvtCluster.Contracts;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;
using EvtCluster.Tables;
using Orleans.Concurrency;

namespace EvtCluster.Grains.Datasets;

[GrainType("dataset"), OnFrontend, Reentrant]
internal sealed class DatasetGrain(
    DocumentStore store, TableArchive tables, UploadReader reader, AssetTails tails, ClusterSettings settings)
    : Grain, IDatasetGrain, IDatasetControl, IDisposable
{
    private const int MostUsersNamed = 10;

    private readonly OneAtATime changing = new();
    private OwnDocument<Dataset> document = null!;

    private string Name => this.GetPrimaryKeyString();

    private DateTimeOffset Now => settings.Clock.GetUtcNow();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        document = new OwnDocument<Dataset>(store, DocumentKinds.Datasets, Name);
        return document.LoadAsync();
    }

    public async Task<Dataset> GetAsync() => await document.CurrentAsync() ?? throw Names.NotFound("dataset", Name);

    public async Task<AssetMargins> GetMarginsAsync(string asset) =>
        await tails.OfAsync(await GetAsync(), asset, Asker.Gateway);

    public Task<Dataset> PutAsync(DatasetUpload upload, string by) =>
        EditAsync(new Replacement(upload), new WriteConditions(by), CancellationToken.None);

    public Task<Dataset> AppendAsync(DatasetUpload upload, string by) =>
        EditAsync(new NewRows(upload), new WriteConditions(by), CancellationToken.None);

    public Task DeleteAsync(string by) => RemoveAsync(new WriteConditions(by));

    public Task<Dataset> EditAsync(DatasetEdit edit, WriteConditions conditions, CancellationToken cancellation)
    {
        var asker = new Asker(conditions.By, cancellation);
        return WithUploadAsync(edit, conditions, asker, uploaded => changing.RunAsync(async () =>
        {
            var before = await ChunkedAsync();
            await AddVersionAsync(await DraftAsync(edit, before, uploaded, asker), before, conditions, asker);
            return await GetAsync();
        }));
    }

    public Task<DatasetPreview> PreviewAsync(
        DatasetEdit edit, WriteConditions conditions, CancellationToken cancellation)
    {
        var asker = new Asker(conditions.By, cancellation);
        return WithUploadAsync(edit, conditions, asker, async uploaded =>
        {
            var dataset = await GetAsync();
            Require(conditions, dataset);
            var draft = await DraftAsync(edit, dataset, uploaded, asker);
            var isSame = await reader.WorkAsync(asker, () => draft.IsSameAs(dataset.Newest));
            var changed = await ChangesAsync(dataset.Newest, draft, asker);
            return new DatasetPreview
            {
                Revision = dataset.Revision,
                Before = dataset.Newest,
                After = isSame ? null : draft.After(dataset.Newest, Now, conditions.By),
                Changed = changed,
                Portfolios = isSame ? [] : await PortfolioReach.OfAsync(store, dataset, changed.Assets, conditions),
            };
        });
    }

    public Task RemoveAsync(WriteConditions conditions) => changing.RunAsync(async () =>
    {
        var dataset = await ChunkedAsync();
        Require(conditions, dataset);
        // A crash between a portfolio's change and its detaching leaves its name here.
        foreach (var portfolio in (await GetAsync()).Portfolios)
        {
            if (!await GrainFactory.GetGrain<IPortfolioControl>(portfolio).UsesAsync(Name))
            {
                await DetachAsync(portfolio);
            }
        }

        var history = await store.FindAsync(DocumentKinds.TableHistories, Name);
        await UpdateAsync((stored, changes) =>
        {
            Require(conditions, stored);
            if (stored is { Portfolios: [_, ..] users })
            {
                throw new RefusalException(
                    Refusal.Conflict,
                    $"The dataset '{Name}' is used by {string.Join(", ", users.Take(MostUsersNamed))}. "
                    + "Delete those portfolios or move them first.");
            }

            DeletedTables.Release(changes, Name, history);
            changes.Record(
                settings.Clock, conditions.By, "dataset.delete", Name, before: VersionRecord.Of(stored?.Newest));
            return null;
        });
    });

    public async Task<Dataset> AttachAsync(string portfolio, WriteConditions? caller = null)
    {
        await document.UpdateAsync((dataset, _) =>
        {
            if (dataset is null || dataset.Portfolios.Contains(portfolio))
            {
                return dataset;
            }

            caller?.RequireRight(caller.MaySee(dataset));
            return dataset with { Portfolios = [.. dataset.Portfolios, portfolio] };
        });
        return await GetAsync();
    }

    public Task DetachAsync(string portfolio) => document.UpdateAsync((dataset, _) =>
        dataset?.Portfolios.Contains(portfolio) == true
            ? dataset with { Portfolios = [.. dataset.Portfolios.Except([portfolio])] }
            : dataset);

    public Task<int> ExpireAsync(VersionExpiry expiry) =>
        changing.RunAsync(() => expiry.ApplyAsync(store, Name, document));

    public Task SplitWholeTablesAsync() => changing.RunAsync(ChunkedAsync);

    public void Dispose()
    {
        document.Dispose();
        changing.Dispose();
    }

    private void Require(WriteConditions conditions, Dataset? stored)
    {
        conditions.RequireRight(stored is null || conditions.MayChange(stored));
        conditions.RequireRevision("dataset", Name, stored?.Revision);
    }

    /// <summary>The dataset, once none of its tables is left whole.</summary>
    private async Task<Dataset?> ChunkedAsync()
    {
        if (await document.CurrentAsync() is { Revision: Revisions.Original } original)
        {
            await WholeTables.SplitAsync(store, original);
        }

        return document.Value;
    }

    private async Task<T> WithUploadAsync<T>(
        DatasetEdit edit, WriteConditions conditions, Asker asker, Func<Table?, Task<T>> use)
    {
        // These are checked again later. Here they only spare the reading of a file that would be refused.
        var stored = await document.CurrentAsync();
        Require(conditions, stored);
        edit.BasisIn(stored, Name);
        return await (edit.Upload is { } upload ? reader.WithTableAsync(upload, asker, use) : use(null));
    }

    private async Task<VersionDraft> DraftAsync(DatasetEdit edit, Dataset? stored, Table? uploaded, Asker asker)
    {
        var basis = edit.BasisIn(stored, Name);
        var table = basis is null ? null : await tables.LoadAsync(Name, basis);
        var inputs = new EditInputs(basis, table, uploaded, DateOnly.FromDateTime(Now.UtcDateTime));
        return await reader.WorkAsync(asker, () => edit.Draft(inputs).Checked());
    }

    private async Task<ValueChanges> ChangesAsync(DatasetVersion from, VersionDraft to, Asker asker)
    {
        var table = await tables.LoadAsync(Name, from);
        return await reader.WorkAsync(asker, () => ValueChanges.Between(table, to.Table));
    }

    /// <param name="before">The dataset as it was when the draft was made.</param>
    private async Task AddVersionAsync(VersionDraft draft, Dataset? before, WriteConditions conditions, Asker asker)
    {
        var history = await store.FindAsync(DocumentKinds.TableHistories, Name);
        var (chunks, isSame) = await reader.WorkAsync(
            asker, () => (new TableChunks(draft.Table, history), draft.IsSameAs(before?.Newest)));
        var version = draft.After(before?.Newest, Now, conditions.By);
        var changed = draft.Origin is VersionOrigin.Correction or VersionOrigin.Restoration
            ? await ChangesAsync(before!.Newest, draft, asker)
            : ValueChanges.None;
        await UpdateAsync((stored, changes) =>
        {
            Require(conditions, stored);
            if (stored?.Revision != before?.Revision)
            {
                throw ChangedMeanwhile();
            }

            if (isSame)
            {
                return stored;
            }

            chunks.AddTo(changes, Name, version);
            VersionRecord.Add(changes, settings.Clock, Name, stored?.Newest, version, changed);
            PortfolioRefits.Request(changes, stored?.Portfolios ?? []);
            return new Dataset
            {
                Name = Name,
                Revision = Revisions.New(),
                Assets = [.. draft.Table.Assets],
                Versions = [.. stored?.Versions ?? [], version],
                Portfolios = stored?.Portfolios ?? [],
            };
        });
        if (!isSame)
        {
            tables.Remember(Name, version, draft.Table);
        }
    }

    private async Task UpdateAsync(Func<Dataset?, Changes, Dataset?> update)
    {
        try
        {
            await document.UpdateAsync(update);
        }
        catch (StaleRevisionException)
        {
            throw ChangedMeanwhile();
        }
    }

    // Only a second activation, which a failing cluster can briefly have, comes between a draft and its commit.
    private RefusalException ChangedMeanwhile() =>
        new(Refusal.Conflict, $"The dataset '{Name}' changed meanwhile, and nothing was saved. Try again.");
}
