using EvtCluster.Grains.Writes;
using EvtCluster.Server.Access;
using Microsoft.Net.Http.Headers;

namespace EvtCluster.Server.Api;

/// <summary>Revisions as HTTP carries them: out in ETag, and back in If-Match (RFC 9110, section 13).</summary>
internal static class Preconditions
{
    /// <summary>The field in which a form without a script sends what would be its If-Match.</summary>
    public const string FormField = "if-match";

    public static string ETagOf(string revision) => $"\"{revision}\"";

    /// <summary>Gives the answer back, having put its revision in the response's ETag.</summary>
    public static T WithETag<T>(this HttpContext context, T answer, string revision)
    {
        context.Response.Headers.ETag = ETagOf(revision);
        return answer;
    }

    /// <summary>The caller, their rights and the revision that they saw, for a grain to check in its write.</summary>
    public static WriteConditions Conditions(this HttpContext context) => new(context.Caller().Name)
    {
        Portfolios = context.Caller().Portfolios,
        IfMatch = IfMatch(context) is { Length: > 0 } tags ? [.. tags.Split(',').Select(RevisionOf)] : null,
        MustBeNew = context.Request.Headers.IfNoneMatch == WriteConditions.AnyRevision,
    };

    private static string? IfMatch(HttpContext context)
    {
        if (context.Request.Headers.TryGetValue(HeaderNames.IfMatch, out var header))
        {
            // An empty header, as from a script's unset variable, is a condition that nothing meets.
            return header.ToString() is { Length: > 0 } tags ? tags : ETagOf("");
        }

        var isForm = context.GetEndpoint()?.Metadata.GetMetadata<Pages.PageRoute>() is not null
            && context.Request.HasFormContentType;
        return isForm ? context.Request.Form[FormField].ToString() : null;
    }

    // Shells strip the quotes, and a proxy that compresses answers marks their tags as weak. Neither changes the
    // revision.
    private static string RevisionOf(string tag) => tag.Trim().Replace("W/", "", StringComparison.Ordinal).Trim('"');
}
