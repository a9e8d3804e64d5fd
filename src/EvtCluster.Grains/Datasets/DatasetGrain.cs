using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;
using EvtCluster.Tables;
using Orleans.Concurrency;

namespace EvtCluster.Grains.Datasets;

/// <summary>The dataset grain as portfolios see it.</summary>
[Alias("evt.dataset-control")]
internal interface IDatasetControl : IGrainWithStringKey
{
    /// <summary>From now on the portfolio hears of new versions, and keeps the dataset from being deleted.</summary>
    [Alias("Attach")]
    Task<Dataset> AttachAsync(string portfolio, WriteConditions? caller = null);

    [Alias("Detach")]
    Task DetachAsync(string portfolio);
}

[GrainType("dataset"), OnFrontend, Reentrant]
internal sealed class DatasetGrain(
    DocumentStore store, TableArchive tables, Computing computing, ClusterSettings settings)
    : Grain, IDatasetGrain, IDatasetControl, IDisposable
{
    /// <summary>
    /// An append stores only its rows. Every so often the whole table is stored again, so that loading stays quick.
    /// </summary>
    private const int AppendsBetweenCopies = 32;

    private readonly OneAtATime changing = new();
    private readonly Answers<AssetMargins> margins = new(capacity: 1024);
    private OwnDocument<Dataset> document = null!;

    private string Name => this.GetPrimaryKeyString();

    private Dataset Dataset => document.Value ?? throw Names.NotFound("dataset", Name);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        document = new OwnDocument<Dataset>(store, DocumentKinds.Datasets, Name);
        return document.LoadAsync();
    }

    public Task<Dataset> PutAsync(DatasetUpload upload, string by) => changing.RunAsync(async () =>
    {
        Names.Checked("dataset", Name);
        var values = Uploads.KindOf(upload.Values);
        var table = await computing.FitAsync(() => Uploads.Read(upload));
        return await AddVersionAsync(table, added: null, values, upload, by);
    });

    public Task<Dataset> AppendAsync(DatasetUpload upload, string by) => changing.RunAsync(async () =>
    {
        await document.LoadAsync();
        var newest = Dataset.Newest;
        var values = Uploads.KindOf(newest.Values);
        if (upload.Values is not null && Uploads.KindOf(upload.Values) != values)
        {
            throw new InputException(
                $"The dataset '{Name}' holds {newest.Values}, and the rows are said to be {upload.Values}. "
                + $"Append {newest.Values}.");
        }

        var stored = await tables.LoadAsync(Name, newest);
        var added = await computing.FitAsync(() => Uploads.Read(upload));
        var storesWhole = newest.Number - (newest.AppendedTo ?? newest.Number) >= AppendsBetweenCopies;
        return await AddVersionAsync(
            await computing.FitAsync(() => stored.Append(added)), storesWhole ? null : added, values, upload, by);
    });

    public Task<Dataset> GetAsync() => Task.FromResult(Dataset);

    public Task<AssetMargins> GetMarginsAsync(string asset)
    {
        var version = Dataset.Newest;
        return margins.GetAsync($"{version.Hash} {version.Values} {asset}", async () =>
        {
            var table = await tables.LoadAsync(Name, version);
            return await computing.QueryAsync(cancellation =>
            {
                var (held, owed) = (Position(1), Position(-1));
                return new AssetMargins
                {
                    Asset = held.Losses.Names[0],
                    DataHash = version.Hash,
                    LongPosition = Tail(held),
                    ShortPosition = Tail(owed),
                };

                Book Position(double exposure) =>
                    Book.Of(
                        table,
                        Uploads.KindOf(version.Values),
                        new Dictionary<string, double> { [asset] = exposure },
                        null);

                RiskResult Tail(Book book) => BookRisk.Of(book, new RiskOptions(), cancellation);
            });
        });
    }

    public Task DeleteAsync(string by) => changing.RunAsync(async () =>
    {
        // A crash between a portfolio's change and its detaching leaves its name here.
        foreach (var portfolio in Dataset.Portfolios)
        {
            if (!await GrainFactory.GetGrain<IPortfolioControl>(portfolio).UsesAsync(Name))
            {
                await DetachAsync(portfolio);
            }
        }

        await document.UpdateAsync((dataset, changes) =>
        {
            if (dataset is { Portfolios: [_, ..] users })
            {
                throw new RefusalException(
                    Refusal.Conflict,
                    $"The dataset '{Name}' is used by {string.Join(", ", users.Take(10))}. "
                    + "Delete those portfolios or move them first.");
            }

            changes.RemoveOwned(DocumentKinds.Tables, Name).Record(settings.Clock, by, "dataset.delete", Name);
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
        return Dataset;
    }

    public Task DetachAsync(string portfolio) => document.UpdateAsync((dataset, _) =>
        dataset?.Portfolios.Contains(portfolio) == true
            ? dataset with { Portfolios = [.. dataset.Portfolios.Except([portfolio])] }
            : dataset);

    public void Dispose()
    {
        document.Dispose();
        changing.Dispose();
    }

    /// <param name="added">The rows to store in place of the whole table, if any.</param>
    private async Task<Dataset> AddVersionAsync(
        Table table, Table? added, ValueKind values, DatasetUpload upload, string by)
    {
        var (warnings, hash, bytes) = await computing.FitAsync(
            () => (table.Check(values).ToArray(), table.Hash, (added ?? table).ToBytes()));
        var basis = document.Value?.Newest.Number;
        await document.UpdateAsync((dataset, changes) =>
        {
            var previous = dataset?.Newest;
            if (previous?.Hash == hash && previous.Values == OptionText.Name(values))
            {
                return dataset;
            }

            if (added is not null && previous?.Number != basis)
            {
                throw new RefusalException(
                    Refusal.Conflict, $"The dataset '{Name}' changed during the append. Send the rows again.");
            }

            var version = new DatasetVersion
            {
                Number = (previous?.Number ?? 0) + 1,
                Hash = hash,
                Values = OptionText.Name(values),
                Source = Uploads.SourceOf(upload),
                Rows = table.RowCount,
                FirstDate = table.Dates?[0],
                LastDate = table.Dates?[^1],
                AppendedTo = added is null ? null : previous!.AppendedTo ?? previous.Number,
                CreatedAt = settings.Clock.GetUtcNow(),
                CreatedBy = by,
                Warnings = warnings,
            };
            changes.Add(DocumentKinds.Tables, TableArchive.NameOf(Name, version.Number), bytes, owner: Name);
            changes.Record(settings.Clock, by, previous is null
                ? "dataset.create"
                : "dataset.change", Name, $"version {version.Number}, {table.RowCount} rows");
            PortfolioRefits.Request(changes, dataset?.Portfolios ?? []);
            return new Dataset
            {
                Name = Name,
                Assets = [.. table.Assets],
                Versions = [.. dataset?.Versions ?? [], version],
                Portfolios = dataset?.Portfolios ?? [],
            };
        });
        return Dataset;
    }
}
