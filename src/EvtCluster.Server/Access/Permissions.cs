using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Access;

/// <summary>Who may do what, for the API and the pages alike. Each check returns, or throws a 403.</summary>
internal sealed class Permissions(DocumentStore store)
{
    public static bool Sees(ApiKey key, Dataset dataset) =>
        key.Portfolios is null || dataset.Portfolios.Any(key.Covers) || dataset.Versions[0].CreatedBy == key.Name;

    /// <summary>The dataset without the names of portfolios that the key may not know of.</summary>
    public static Dataset AsSeenBy(ApiKey key, Dataset dataset) =>
        dataset with { Portfolios = [.. dataset.Portfolios.Where(key.Covers)] };

    public static void CheckPortfolio(ApiKey key, string portfolio) => Require(key.Covers(portfolio), key);

    /// <param name="name">The route's name or id.</param>
    /// <param name="creates">Whether the request may make the subject, as a PUT does.</param>
    public async ValueTask CheckAsync(ApiKey key, Guard guard, string name, bool creates)
    {
        if (key.Role < guard.Role)
        {
            throw Forbidden(
                $"This needs the role {OptionText.Name(guard.Role)}, and the key '{key.Name}' has "
                + $"{OptionText.Name(key.Role)}.");
        }

        if (guard.Subject is Subject.Lists or Subject.Everything)
        {
            Require(guard.Subject == Subject.Lists || key.Portfolios is null, key);
            return;
        }

        Names.Checked(OptionText.Name(guard.Subject), name);
        if (key.Portfolios is null)
        {
            return;
        }

        // What does not exist is refused like what is another's, so that names cannot be probed by reading.
        Require(
            guard.Subject switch
            {
                Subject.Portfolio => key.Covers(name),
                Subject.Job =>
                    await store.FindAsync(DocumentKinds.Jobs, name) is { } job && key.Covers(job.Value.Portfolio),
                Subject.Schedule =>
                    await store.FindAsync(DocumentKinds.Schedules, name) is { } found
                        ? key.Covers(found.Value.Definition.Portfolio)
                        : creates,
                // Changing a dataset changes every portfolio on it.
                _ => await store.FindAsync(DocumentKinds.Datasets, name) is { Value: var dataset }
                    ? Sees(key, dataset) && (guard.Role == Role.Viewer || dataset.Portfolios.All(key.Covers))
                    : creates,
            },
            key);
    }

    /// <summary>A portfolio would show a limited key the data that it is put on.</summary>
    public ValueTask CheckDefinitionAsync(ApiKey key, PortfolioDefinition definition) =>
        CheckAsync(key, new Guard(Role.Viewer, Subject.Dataset), definition.Dataset, creates: false);

    private static void Require(bool allowed, ApiKey key)
    {
        if (!allowed)
        {
            throw Forbidden(
                $"The key '{key.Name}' is limited to the portfolios {string.Join(", ", key.Portfolios!)}, "
                + "and this is outside them.");
        }
    }

    private static RequestRefusedException Forbidden(string cause) =>
        new(StatusCodes.Status403Forbidden, $"{cause} Ask an administrator for another key.");
}
