using System.Runtime.CompilerServices;
using System.Text.Json;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Server.Access;

namespace EvtCluster.Server.Api;

/// <summary>Questions about a portfolio as requests put them, and answers as the API gives them.</summary>
internal static class PortfolioAnswers
{
    // The same question gets the same object, so its JSON is written once.
    private static readonly ConditionalWeakTable<object, byte[]> Written = [];

    public static Question Question(this HttpContext context, string portfolio) =>
        new(portfolio, context.Asker()) { Rights = context.Caller().Rights() };

    /// <summary>The result as its command prints it, with what it was computed from as further fields.</summary>
    public static IResult Json<T>(Answer<T> answer) =>
        TypedResults.Text(Written.GetValue(answer, _ => Write(answer)), "application/json; charset=utf-8");

    /// <summary>Describes what <see cref="Json"/> writes.</summary>
    public static RouteHandlerBuilder Answers<T>(this RouteHandlerBuilder route) =>
        route.Produces<T>().Adds<SnapshotStamp>("snapshot").Adds<FitBasis>("basis").Adds<bool>("outOfDate");

    /// <summary>A file has no room for the fit that it comes from, so its headers name it.</summary>
    public static T Stamped<T>(this HttpContext context, Answer<T> answer)
    {
        context.Response.Headers["Evt-Snapshot"] = answer.Snapshot.Id;
        context.Response.Headers["Evt-Out-Of-Date"] = answer.OutOfDate ? "true" : "false";
        return answer.Value;
    }

    private static byte[] Write<T>(Answer<T> answer)
    {
        var document = JsonSerializer.SerializeToNode(answer.Value, EvtJson.Options)!;
        document["snapshot"] = JsonSerializer.SerializeToNode(answer.Snapshot, EvtJson.Options);
        document["basis"] = OptionText.Name(answer.Basis);
        document["outOfDate"] = answer.OutOfDate;
        return JsonSerializer.SerializeToUtf8Bytes(document);
    }
}
