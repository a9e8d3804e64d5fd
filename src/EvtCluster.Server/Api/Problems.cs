using System.Data.Common;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Server.Access;
using EvtCluster.Server.Pages;
using EvtCluster.Storage;

namespace EvtCluster.Server.Api;

/// <summary>
/// Turns every failure into an RFC 9457 problem document whose detail names the cause and the remedy.
/// </summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> log)
{
    public static Task WriteAsync(HttpContext context, int status, string detail)
    {
        if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
        {
            context.Response.Headers.RetryAfter = "1";
        }

        var isPage = context.GetEndpoint() is RouteEndpoint route
            ? route.Metadata.GetMetadata<PageRoute>() is not null
            : !context.Request.Path.StartsWithSegments(ApiRoutes.Prefix)
                && context.Request.Headers.Accept.ToString().Contains("text/html");
        if (isPage)
        {
            return Replies.Failure(context, status, OptionMentions.AsLabels(detail)).ExecuteAsync(context);
        }

        var problem = TypedResults.Problem(OptionMentions.AsParameters(detail), statusCode: status);
        if (OptionMentions.First(detail) is { } option)
        {
            problem.ProblemDetails.Extensions["parameter"] = OptionMentions.Parameter(option);
        }

        return problem.ExecuteAsync(context);
    }

    public static (int Status, string Detail) Describe(Exception fault) => fault switch
    {
        InputException or RefusalException { Reason: Refusal.Invalid } =>
            (StatusCodes.Status400BadRequest, fault.Message),
        RefusalException { Reason: Refusal.NotFound } => (StatusCodes.Status404NotFound, fault.Message),
        RefusalException { Reason: Refusal.Conflict } => (StatusCodes.Status409Conflict, fault.Message),
        RefusalException { Reason: Refusal.Busy } => (StatusCodes.Status429TooManyRequests, fault.Message),
        RefusalException { Reason: Refusal.Outdated } => (StatusCodes.Status412PreconditionFailed, fault.Message),
        RefusalException { Reason: Refusal.Forbidden } => (StatusCodes.Status403Forbidden, fault.Message),
        StoreFullException => (StatusCodes.Status507InsufficientStorage, fault.Message),
        UnusableStoreException => (StatusCodes.Status500InternalServerError, fault.Message),
        RequestRefusedException refused => (refused.Status, fault.Message),
        BadHttpRequestException bad => (bad.StatusCode, fault.Message),
        _ when IsOutage(fault) =>
            (
                StatusCodes.Status503ServiceUnavailable,
                "The store or a silo does not answer. Try again in a few seconds."),
        _ => (StatusCodes.Status500InternalServerError, "The service failed. Its log has the cause."),
    };

    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        try
        {
            await next(context);
            var response = context.Response;
            if (!response.HasStarted
                && response.StatusCode is StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed)
            {
                var detail =
                    $"There is no route {context.Request.Method} {context.Request.Path}. "
                        + "A frontend lists its routes at /openapi/v1.json.";
                await WriteAsync(context, response.StatusCode, detail);
            }
        }
        catch (Exception fault) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, detail) = Describe(fault);
            if (status >= StatusCodes.Status500InternalServerError)
            {
                Failed(log, fault, context.GetEndpoint()?.DisplayName);
            }

            context.Response.Headers.Remove("Content-Disposition");
            await WriteAsync(context, status, detail);
        }
    }

    private static bool IsOutage(Exception? fault) =>
        fault is DbException or TimeoutException or OrleansException or System.Net.Sockets.SocketException
        || (fault is not null && IsOutage(fault.InnerException));

    [LoggerMessage(LogLevel.Error, "{Route} failed")]
    private static partial void Failed(ILogger log, Exception fault, string? route);
}
