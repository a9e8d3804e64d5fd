using System.Text.Json;
using EvtCluster.Extremes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Writes;

/// <summary>Work that a write has made necessary. It stays in the store until its handler has done it.</summary>
/// <param name="Kind">That of the <see cref="IFollowUpHandler"/> that does it.</param>
/// <param name="Subject">What it is about, such as a portfolio's name.</param>
internal sealed record FollowUp(string Kind, string Subject)
{
    public static DocumentKind<FollowUp> Documents { get; } =
        new("follow-up", work => new(Tag: work.Kind, Time: work.DueAt));

    public JsonElement? Payload { get; init; }

    /// <summary>By its handler's clock.</summary>
    public DateTimeOffset DueAt { get; init; }

    /// <summary>How many tries have failed.</summary>
    public int Failures { get; init; }

    public static string NameOf(string kind, string subject) => $"{kind}/{subject}";

    public T PayloadAs<T>() => Payload!.Value.Deserialize<T>(EvtJson.Options)!;
}

/// <summary>Does one kind of follow-up. Register it as a singleton of this interface.</summary>
internal interface IFollowUpHandler
{
    /// <summary>The name in the store, which never changes.</summary>
    string Kind { get; }

    /// <summary>How many subjects the cluster works on at once. One subject never has two tries under way.</summary>
    int MostAtOnce => 16;

    /// <summary>What due times are read on. A kind with another clock is asked for only by FollowUpAt.</summary>
    TimeProvider Clock => TimeProvider.System;

    /// <summary>From a second, doubling to a minute.</summary>
    TimeSpan PauseAfter(int failures) => TimeSpan.FromSeconds(Math.Min(60, Math.Pow(2, failures - 1)));

    /// <summary>Returns when the work is durable or is no longer needed, and throws to be tried again.</summary>
    /// <remarks>After a crash it may be given work that it has done.</remarks>
    Task RunAsync(FollowUp work, CancellationToken cancellation);
}

internal static class FollowUps
{
    /// <summary>
    /// Adds work to the write's own transaction. It replaces any that waits under the same kind and subject, so that
    /// many writes cause it once; if a try is under way, another follows.
    /// </summary>
    public static Changes FollowUp(
        this Changes changes, string kind, string subject, object? payload = null, TimeSpan after = default) =>
        changes.FollowUpAt(TimeProvider.System.GetUtcNow() + after, kind, subject, payload);

    /// <summary>As <see cref="FollowUp"/>, for work that falls due at a time on its handler's clock.</summary>
    public static Changes FollowUpAt(
        this Changes changes, DateTimeOffset dueAt, string kind, string subject, object? payload = null)
    {
        var work = new FollowUp(kind, subject)
        {
            Payload = payload is null ? null : JsonSerializer.SerializeToElement(payload, EvtJson.Options),
            DueAt = dueAt,
        };
        return changes.Put(Writes.FollowUp.Documents, Writes.FollowUp.NameOf(kind, subject), work);
    }

    public static Changes CancelFollowUp(this Changes changes, string kind, string subject) =>
        changes.Remove(Writes.FollowUp.Documents, Writes.FollowUp.NameOf(kind, subject));

    /// <summary>The subjects for which work of this kind waits or is under way.</summary>
    public static async Task<HashSet<string>> PendingAsync(this DocumentStore store, string kind) =>
        [.. (await store.ListAsync(Writes.FollowUp.Documents, new() { Tag = kind }))
            .Select(work => work.Value.Subject)];
}
