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
    private const string Source = "the positions";

    private static readonly Flag Date = new("date", "The day from which lines without a date are in force.");
    private static readonly Flag Dataset = new("dataset", "The dataset of the assets. A new portfolio needs it.");
    private static readonly Flag Datasets = new("datasets", "Further datasets that hold some of the assets.");
    private static readonly Flag Rates = new("fx", "The dataset of exchange rates.");
    private static readonly Flag[] OfReading =
        [.. ReadOptions.Flags.Where(flag => flag.Name is "encoding" or "decimal" or "date-order")];
    private static readonly Flag[] OfBook =
        [Dataset, Datasets, Rates, .. BookOptions.Flags.Where(flag => flag.Name != "as-of")];

    public static Flag[] Flags { get; } = [Date, .. PositionFileOptions.Flags, .. OfReading, .. OfBook];

    public static void MapPositions(this IEndpointRouteBuilder one)
    {
        one.MapPut("/positions", PutAsync)
            .For(Role.Analyst, Subject.Portfolio, "Take the positions from a file, and fit the book.")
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
        var stored = await StoredAsync(grains, name, mayBeNew: given.ContainsKey(Dataset.Name));
        var book = BookOptions.Flags.ReadOwn(given, stored?.BookOptions() ?? new());
        var options = PositionFileOptions.Flags.ReadOwn(
            given, new PositionFileOptions { Book = book, Reading = ReadOptions.Parse(Among(given, OfReading)) });
        DateOnly? date = given.TryGetValue(Date.Name, out var text) ? OptionText.Date(Date.Name, text) : null;
        var limits = new ServiceLimits { UploadMegabytes = ServiceLimits.PositionsMegabytes };
        var body = await context.Request.UploadAsync(limits);
        var file = await computing.QueryAsync(
            context.Asker(), stop => PositionReader.Read(new MemoryStream(body), Source, options, stop));

        var lines = file.Lines.Select(line => line with { Date = line.Date ?? date });
        var asked = new PortfolioDefinition().With(book) with
        {
            Dataset = given.GetValueOrDefault(Dataset.Name, ""),
            Datasets = given.GetValueOrDefault(Datasets.Name)?.Split(',', StringSplitOptions.TrimEntries),
            Fx = given.GetValueOrDefault(Rates.Name),
        };
        var edit = new ReplacePositions([.. lines], [.. file.Warnings])
        {
            After = stored is null ? new ReplaceDefinition(asked) : PatchOf(asked, Among(given, OfBook).Keys),
        };
        return await context.EditPortfolioAsync(name, edit, mustBeNew: stored is null);
    }

    private static async Task<PortfolioDefinition?> StoredAsync(IGrainFactory grains, string name, bool mayBeNew)
    {
        try
        {
            return (await grains.GetGrain<IPortfolioControl>(name).GetStateAsync()).Definition;
        }
        catch (RefusalException refusal) when (refusal.Reason == Refusal.NotFound)
        {
            return mayBeNew ? null : throw new RefusalException(
                Refusal.NotFound, $"There is no portfolio '{name}'. Check the spelling, or give `dataset` to make it.");
        }
    }

    /// <summary>Only the options that were given, so that an edit made meanwhile to another one is kept.</summary>
    private static PatchDefinition PatchOf(PortfolioDefinition asked, IEnumerable<string> options)
    {
        var fields = JsonSerializer.SerializeToNode(asked, EvtJson.Options)!;
        var patch = options.Select(OptionMentions.Parameter).ToDictionary(field => field, field => fields[field]);
        return new PatchDefinition(JsonSerializer.Serialize(patch));
    }

    private static Dictionary<string, string> Among(Dictionary<string, string> given, Flag[] flags) =>
        given.Where(option => flags.Any(flag => flag.Name == option.Key)).ToDictionary();
}
