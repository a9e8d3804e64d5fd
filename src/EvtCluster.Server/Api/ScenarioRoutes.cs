using System.Text;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Server.Access;
using EvtCluster.Server.Hosting;

namespace EvtCluster.Server.Api;

/// <summary>
/// Draws from a portfolio's joint model. Each stretch is drawn in the key's turn and then written without a thread, so
/// a client that does not read holds up nobody.
/// </summary>
internal static class ScenarioRoutes
{
    private const int StretchBytes = 1 << 18;

    public static OptionTable<Draws> Flags { get; } = new OptionTable<Draws>()
        .Integer("count", "The number of scenarios; 1000 by default.", (draws, count) => draws with { Count = count })
        .Number(
            "blocks",
            "Each scenario is the maxima over this many blocks; 1 by default.",
            (draws, blocks) => draws with { Blocks = blocks })
        .Integer("seed", "The seed of the draws; 1 by default.", (draws, seed) => draws with { Seed = seed })
        .Switch("filter", "Draw from the next block's model.", (draws, on) => draws with { NextBlock = on });

    /// <param name="one">The routes of one portfolio.</param>
    public static void MapScenarios(this IEndpointRouteBuilder one) => one.MapGet("/scenarios", WriteAsync)
        .For(Role.Viewer, Subject.Portfolio, "Draws of the positions' block maxima, as CSV.")
        .Reads(Flags)
        .GivesFile("text/csv");

    private static async Task WriteAsync(string name, HttpContext context, RiskQueries queries, Computing computing)
    {
        var draws = Flags.Read(context.Request.QueryOptions(), new Draws());
        var model = context.Stamped(await queries.JointFitAsync(context.Question(name), draws.NextBlock)).Model;
        var most = ServiceLimits.ScenarioValues / model.Dimension;
        if (draws.Count < 1 || draws.Count > most)
        {
            throw new InputException(
                $"`count` is {draws.Count}. Give 1 to {most}; for more, download the model and use evt joint sample.");
        }

        using var pieces = Scenarios.CsvPieces(model, draws.Count, draws.Blocks, draws.Seed).GetEnumerator();
        context.Response.ContentType = Documents.CsvType;
        context.Response.Headers.ContentDisposition = $"attachment; filename={name}-scenarios.csv";
        while (await computing.QueryAsync(context.Asker(), _ => NextStretch(pieces)) is [_, ..] stretch)
        {
            await context.Response.Body.WriteAsync(stretch, context.RequestAborted);
        }
    }

    private static byte[] NextStretch(IEnumerator<string> pieces)
    {
        var text = new StringBuilder();
        while (text.Length < StretchBytes && pieces.MoveNext())
        {
            text.Append(pieces.Current);
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }

    internal sealed record Draws(
        int Count = 1000, double Blocks = 1, int Seed = SeededRandom.DefaultSeed, bool NextBlock = false);
}
