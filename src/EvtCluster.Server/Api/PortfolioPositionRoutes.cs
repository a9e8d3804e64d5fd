using System.Text.Json;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Server.Access;
using EvtCluster.Server.Hosting;
using EvtCluster.Tables;

namespace EvtCluster.Server.Api;

/// <summary>A portfolio's positions: in as a file, and out as they were understood.</summary>
internal static class PortfolioPositionRoutes
{
    private const int MostMegabytes = 16;
    private const string Source = "the positions";

    private static readonly Flag Date = new("date", "The day from which lines without a date are in force.");
    private static readonly Flag Rates = new("fx", "The dataset of exchange rates.");
    private static readonly Flag[] OfReading =
        [.. ReadOptions.Flags.Where(flag => flag.Name is "encoding" or "decimal" or "date-order")];
    private static readonly Flag[] OfBook = [Rates, .. BookOptions.Flags.Where(flag => flag.Name != "as-of")];

    public static Flag[] Flags { get; } = [Date, .. PositionFileOptions.Flags, .. OfReading, .. OfBook];

    public static void MapPositions(this IEndpointRouteBuilder one)
    {
        one.MapPut("/positions", PutAsync)
            .For(Role.Analyst, Subject.Portfolio, "Replace the positions with those of a file, and fit the book.")
            .TakesFile().Reads(Flags);

        one.MapGet("/positions", async (string name, HttpContext context, HistoryQueries queries) =>
                PortfolioAnswers.Json(await queries.PositionsAsync(PortfolioParameters.Of(context, name).Question)))
            .For(Role.Viewer, Subject.Portfolio, "Each line as it was understood: its value, history and fills.")
            .Reads(PortfolioParameters.Named("as-of")).Answers<HeldPositions>();
    }

    private static async Task<Portfolio> PutAsync(
        string name, HttpContext context, IGrainFactory grains, Computing computing)
    {
        var given = PortfolioParameters.Of(context, name).Others;
        var present = (await grains.GetGrain<IPortfolioControl>(name).GetStateAsync()).Definition;
        var book = BookOptions.Flags.ReadOwn(given, present.BookOptions());
        var options = PositionFileOptions.Flags.ReadOwn(
            given, new PositionFileOptions { Book = book, Reading = ReadOptions.Parse(Among(given, OfReading)) });
        DateOnly? date = given.TryGetValue(Date.Name, out var text) ? OptionText.Date(Date.Name, text) : null;
        var body = await context.Request.UploadAsync(new ServiceLimits { UploadMegabytes = MostMegabytes });
        var file = await computing.QueryAsync(
            context.Asker(), stop => PositionReader.Read(new MemoryStream(body), Source, options, stop));

        // Only the options that were given are patched, so that an edit made meanwhile to another one is kept.
        var asRead = JsonSerializer.SerializeToNode(
            present.With(book) with { Fx = given.GetValueOrDefault(Rates.Name) }, EvtJson.Options)!;
        var patch = Among(given, OfBook).Keys.Select(OptionMentions.Parameter)
            .ToDictionary(key => key, key => asRead[key]);
        var lines = file.Lines.Select(line => line with { Date = line.Date ?? date });
        return await context.EditPortfolioAsync(
            name,
            new ReplacePositions(
                [.. lines], [.. file.Warnings]) { After = new PatchDefinition(JsonSerializer.Serialize(patch)) });
    }

    private static Dictionary<string, string> Among(Dictionary<string, string> given, Flag[] flags) =>
        given.Where(option => flags.Any(flag => flag.Name == option.Key)).ToDictionary();
}
