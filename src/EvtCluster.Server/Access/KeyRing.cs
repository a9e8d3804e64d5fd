using System.Data.Common;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Audit;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Access;

/// <summary>
/// The API keys. Each silo rereads them every second, so a request costs no query and a revocation reaches all
/// frontends within that time.
/// </summary>
internal sealed class KeyRing(DocumentStore store, ClusterSettings settings) : BackgroundService
{
    public const string FirstAdministrator = "admin";

    private static readonly TimeSpan RereadPeriod = TimeSpan.FromSeconds(1);

    // How long stored figures are still served while the store is away, when a revocation might go unseen.
    private static readonly TimeSpan OutageGrace = TimeSpan.FromMinutes(2);

    private readonly SemaphoreSlim rereading = new(1);
    private volatile Reading reading = new([], ReadAt: 0);

    public static DocumentKind<StoredKey> Kind { get; } = new("key");

    /// <summary>A plain hash suffices for random secrets of this length, which no one can guess.</summary>
    public static string HashOf(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <returns>Null if the key is unknown or revoked.</returns>
    public async ValueTask<ApiKey?> FindAsync(string hash)
    {
        if (!reading.Keys.ContainsKey(hash) || Stopwatch.GetElapsedTime(reading.ReadAt) > OutageGrace)
        {
            await RereadAsync();
        }

        return reading.Keys.GetValueOrDefault(hash) is { RevokedAt: null } key ? key : null;
    }

    public async Task<IssuedKey> IssueAsync(KeyRequest request, string by)
    {
        Names.Checked("key", request.Name);
        if (request.Portfolios is { } portfolios && (portfolios.Length == 0 || request.Role == Role.Admin))
        {
            throw new InputException(
                "Only a viewer's or analyst's key can be limited, and to at least one portfolio. "
                + "Leave portfolios out for all.");
        }

        var limitedTo = request.Portfolios?.Select(name => Names.Checked("portfolio", name)).Distinct().ToArray();
        var issued = new IssuedKey(
            new ApiKey(request.Name, request.Role, limitedTo, settings.Clock.GetUtcNow(), by, null), NewSecret());
        await UpdateAsync(request.Name, (stored, changes) =>
        {
            var scope = limitedTo is null ? "all portfolios" : string.Join(", ", limitedTo);
            changes.Record(
                settings.Clock, by, "key.create", request.Name, $"{OptionText.Name(request.Role)} of {scope}");
            return stored is null
                ? new StoredKey(issued.Key, HashOf(issued.Secret))
                : throw new RefusalException(
                    Refusal.Conflict, $"There is, or was, a key named '{request.Name}'. Choose another name.");
        });
        return issued;
    }

    public async Task RevokeAsync(string name, string by)
    {
        await RereadAsync();
        if (!reading.Keys.Values.Any(key => key is { Role: Role.Admin, RevokedAt: null } && key.Name != name))
        {
            throw new RefusalException(
                Refusal.Conflict, $"'{name}' is the last administrator's key. Create another before revoking it.");
        }

        await UpdateAsync(name, (stored, changes) =>
        {
            changes.Record(settings.Clock, by, "key.revoke", name);
            return (stored ?? throw Names.NotFound("key", name)).Key.RevokedAt is null
                ? stored with { Key = stored.Key with { RevokedAt = settings.Clock.GetUtcNow() } }
                : stored;
        });
    }

    /// <summary>Gives the key named admin the configured secret, or makes one at the first start.</summary>
    /// <returns>The secret, if it was made here.</returns>
    public async Task<string?> EnsureAdministratorAsync(string? configured)
    {
        var secret = configured ?? NewSecret();
        var hash = HashOf(secret);
        await RereadAsync();
        if (reading.Keys.ContainsKey(hash))
        {
            // A revoked secret stays revoked, though it is still configured.
            return null;
        }

        await UpdateAsync(FirstAdministrator, (stored, changes) =>
        {
            const string By = "evt serve";
            changes.Record(
                settings.Clock,
                By,
                stored is null ? "key.create" : "key.replace",
                FirstAdministrator,
                "admin of all portfolios");
            return stored is not null && (configured is null || stored.Hash == hash)
                ? stored
                : new StoredKey(
                    new ApiKey(FirstAdministrator, Role.Admin, null, settings.Clock.GetUtcNow(), By, null), hash);
        });
        return configured is null && reading.Keys.ContainsKey(hash) ? secret : null;
    }

    public override void Dispose()
    {
        base.Dispose();
        rereading.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await RereadAsync();
            }
            catch (Exception fault) when (fault is DbException or System.Net.Sockets.SocketException)
            {
                // The readiness probe reports the outage, and requests fail once the grace is over.
            }

            await Task.WhenAny(Task.Delay(RereadPeriod, stoppingToken));
        }
    }

    private static string NewSecret() => "evt_" + RandomNumberGenerator.GetHexString(48, lowercase: true);

    private async Task UpdateAsync(string name, Func<StoredKey?, Changes, StoredKey?> update)
    {
        using var document = new OwnDocument<StoredKey>(store, Kind, name);
        await document.UpdateAsync(update);
        await RereadAsync();
    }

    // Callers that queue together share one read, so a flood of wrong keys costs one query at a time.
    private async Task RereadAsync()
    {
        var asked = Stopwatch.GetTimestamp();
        await rereading.WaitAsync();
        try
        {
            if (reading.ReadAt <= asked)
            {
                var started = Stopwatch.GetTimestamp();
                var keys = await store.ListAsync(Kind, new Selection());
                reading = new Reading(keys.ToDictionary(key => key.Value.Hash, key => key.Value.Key), started);
            }
        }
        finally
        {
            rereading.Release();
        }
    }

    private sealed record Reading(Dictionary<string, ApiKey> Keys, long ReadAt);
}
