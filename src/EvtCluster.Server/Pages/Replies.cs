using System.Globalization;
using System.Text.RegularExpressions;
using EvtCluster.Reports;

namespace EvtCluster.Server.Pages;

/// <summary>
/// Answers to a browser. The page's script marks its own requests, and gets parts of pages in place of whole ones.
/// Pages write their paths from the service's root, and a reverse proxy's prefix is put before them here.
/// </summary>
internal static partial class Replies
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
        + "img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static bool IsFromScript(this HttpRequest request) => request.Headers.ContainsKey("X-Evt-Script");

    public static IResult Markup(Html markup, int status = StatusCodes.Status200OK) => new Reply(context =>
    {
        context.Response.Headers.ContentSecurityPolicy = Policy;
        context.Response.Headers["Referrer-Policy"] = "same-origin";
        var page = WithPrefix(markup, context.Request.PathBase);
        return TypedResults.Text(page, "text/html; charset=utf-8", statusCode: status).ExecuteAsync(context);
    });

    /// <param name="path">From the service's root, without any proxy's prefix.</param>
    public static IResult GoTo(string path) => new Reply(context =>
    {
        var (status, header) = context.Request.IsFromScript()
            ? (StatusCodes.Status200OK, "X-Evt-Go-To")
            : (StatusCodes.Status303SeeOther, "Location");
        context.Response.StatusCode = status;
        context.Response.Headers[header] = context.Request.PathBase.ToUriComponent() + path;
        return Task.CompletedTask;
    });

    public static async Task<IResult> GoToAfter(Task change, string path)
    {
        await change;
        return GoTo(path);
    }

    /// <summary>The script shows a form's refusal beside the form, which keeps what was typed.</summary>
    public static IResult Failure(HttpContext context, int status, string detail)
    {
        if (context.Request.IsFromScript())
        {
            // A browser logs every 4xx as an error of the page, and a refused form is none.
            var isAboutTheForm = status is StatusCodes.Status400BadRequest or StatusCodes.Status412PreconditionFailed;
            context.Response.Headers["X-Evt-Refused"] = status.ToString(CultureInfo.InvariantCulture);
            return TypedResults.Text(detail, statusCode: isAboutTheForm ? StatusCodes.Status200OK : status);
        }

        var title = status switch
        {
            403 => "Not allowed",
            404 => "Not found",
            >= 500 => "The service is in trouble",
            _ => "That did not work",
        };
        var body = Html.Of($"""
            <p class="problem" role="alert">{detail}</p><p><a href="/">Back to the portfolios</a></p>
            """);
        return Markup(Layout.Of(context, title, Place.None, body), status);
    }

    // Users' text cannot hold a tag, since it is escaped, so every match is one of the page's own.
    private static string WithPrefix(Html markup, PathString prefix) => prefix.HasValue
        ? BeforeOwnPath().Replace(markup.ToString(), tag => tag.Value + Html.Text(prefix.ToUriComponent()))
        : markup.ToString();

    [GeneratedRegex("""<(?:a|button|form|img|link|script)\b[^<>]*?\s(?:href|src|action|formaction)="(?=/)""")]
    private static partial Regex BeforeOwnPath();

    private sealed class Reply(Func<HttpContext, Task> write) : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext) => write(httpContext);
    }
}
