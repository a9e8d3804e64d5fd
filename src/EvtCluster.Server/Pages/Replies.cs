using EvtCluster.Reports;

namespace EvtCluster.Server.Pages;

/// <summary>
/// Answers to a browser. The page's script marks its own requests, and gets parts of pages in place of whole ones.
/// </summary>
internal static class Replies
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
        + "img-src 'self' data:; "
        + "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static bool IsFromScript(this HttpRequest request) => request.Headers.ContainsKey("X-Evt-Script");

    public static IResult Markup(Html markup, int status = StatusCodes.Status200OK) => new Reply(context =>
    {
        context.Response.Headers.ContentSecurityPolicy = Policy;
        context.Response.Headers["Referrer-Policy"] = "same-origin";
        return TypedResults.Text(markup.ToString(), "text/html; charset=utf-8", statusCode: status)
            .ExecuteAsync(context);
    });

    public static IResult GoTo(string path) => new Reply(context =>
    {
        context.Response.StatusCode = context.Request.IsFromScript()
            ? StatusCodes.Status200OK
            : StatusCodes.Status303SeeOther;
        context.Response.Headers[context.Request.IsFromScript() ? "X-Evt-Go-To" : "Location"] = path;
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
            context.Response.Headers[
                "X-Evt-Refused"] = status.ToString(System.Globalization.CultureInfo.InvariantCulture);
            return TypedResults.Text(
                detail, statusCode: status == StatusCodes.Status400BadRequest ? StatusCodes.Status200OK : status);
        }

        var title =
            status switch
            {
                403 => "Not allowed",
                404 => "Not found",
                >= 500 => "The service is in trouble",
                _ => "That did not work",
            };
        var body = Html.Of(
            $"""<p class="problem" role="alert">{detail}</p><p><a href="/">Back to the portfolios</a></p>""");
        return Markup(Layout.Of(context, title, Place.None, body), status);
    }

    private sealed class Reply(Func<HttpContext, Task> write) : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext) => write(httpContext);
    }
}
