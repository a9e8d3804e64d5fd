using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Datasets;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Access;

/// <summary>Who may do what, for the API and the pages alike. Each check returns, or throws a 403.</summary>
internal sealed class Permissions(DocumentStore store)
{
    public static bool Sees(ApiKey key, Dataset dataset) => key.Rights().MaySee(dataset);

    /// <summary>The dataset without the names of portfolios that the key may not know of.</summary>
    public static Dataset AsSeenBy(ApiKey key, Dataset dataset) =>
        dataset with { Portfolios = [.. dataset.Portfolios.Where(key.Covers)] };

    /// <summary>A roll-up's old fit may hold a portfolio that it has since let go of.</summary>
    public static bool Sees(ApiKey key, SnapshotStamp? fit) => fit?.Members.All(key.Covers) ?? true;

    /// <summary>The schedule without the runs of a roll-up that then held what the key may not see.</summary>
    public static Schedule AsSeenBy(ApiKey key, Schedule schedule) => schedule with
    {
        Running = Array.FindAll(schedule.Running, run => Sees(key, run.Snapshot)),
        LastRun = Sees(key, schedule.LastRun?.Snapshot) ? schedule.LastRun : null,
    };

    public static void CheckPortfolio(ApiKey key, string portfolio) => key.Rights().RequirePortfolio(portfolio);

    /// <summary>
    /// The key without those of its roll-ups that hold a portfolio which it may not see. Every check and list starts
    /// from this, so none can show a child's figures through its parent.
    /// </summary>
    public async ValueTask<ApiKey> NarrowAsync(ApiKey key)
    {
        if (key.Portfolios is not { } own)
        {
            return key;
        }

        var rollUps = await store.ListAsync(
            DocumentKinds.Portfolios, new() { Owners = own, Tag = DocumentKinds.RollUpTag });

        // A roll-up lists a new grandchild only once it has been fitted with it, so a hidden child hides it too.
        var seen = own.ToHashSet();
        while (rollUps.FindAll(one => seen.Contains(one.Name) && !seen.IsSupersetOf(one.Value.Snapshot.Members))
            is [_, ..] hidden)
        {
            seen.ExceptWith(hidden.Select(rollUp => rollUp.Name));
        }

        return key with { Portfolios = Array.FindAll(own, seen.Contains) };
    }

    /// <param name="name">The route's name or id.</param>
    /// <param name="creates">Whether the request may make the subject, as a PUT does.</param>
    public async ValueTask CheckAsync(ApiKey key, Guard guard, string name, bool creates)
    {
        if (key.Role < guard.Role)
        {
            throw new RequestRefusedException(
                StatusCodes.Status403Forbidden,
                $"This needs the role {OptionText.Name(guard.Role)}, and '{key.Name}' has "
                + $"{OptionText.Name(key.Role)}. Ask an administrator for it.");
        }

        if (guard.Subject is Subject.Lists or Subject.Everything)
        {
            key.Rights().RequireRight(guard.Subject == Subject.Lists || key.Portfolios is null);
            return;
        }

        Names.Checked(OptionText.Name(guard.Subject), name);
        if (key.Portfolios is null)
        {
            return;
        }

        key.Rights().RequireRight(await ReachesAsync(key, guard, name) ?? creates);
    }

    /// <returns>
    /// Null where nothing has that name. A reader is then refused as for another's, so that names cannot be probed.
    /// </returns>
    private async Task<bool?> ReachesAsync(ApiKey key, Guard guard, string name) => guard.Subject switch
    {
        Subject.Portfolio => key.Covers(name),
        Subject.Job => await TestAsync(
            DocumentKinds.Jobs, name, job => job.Snapshot.Members.Append(job.Portfolio).All(key.Covers)),
        Subject.Schedule =>
            await TestAsync(DocumentKinds.Schedules, name, schedule => key.Covers(schedule.Definition.Portfolio)),
        Subject.Dataset when guard.Role == Role.Viewer =>
            await TestAsync(DocumentKinds.Datasets, name, key.Rights().MaySee),
        Subject.Dataset => await TestAsync(DocumentKinds.Datasets, name, key.Rights().MayChange),
        _ => throw new UnreachableException($"{guard.Subject} has no rule for a limited key."),
    };

    private async Task<bool?> TestAsync<T>(DocumentKind<T> kind, string name, Func<T, bool> test)
        where T : class =>
        await store.FindAsync(kind, name) is { } found ? test(found.Value) : null;
}
