using System.Text.Json.Nodes;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Reporting;
using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Grains;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Server.Views;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Remote;

/// <summary>The subcommands of <c>evt portfolio</c> that change one, or try a change.</summary>
internal static class PortfolioEdits
{
    private static readonly OptionTable<PortfolioDefinition> Sources = new OptionTable<PortfolioDefinition>()
        .Text(
            "dataset",
            "The dataset's name, or a list where the assets are in several.",
            (book, names) => book with
            {
                Dataset = names.Split(',')[0],
                Datasets = names.Split(',') is [_, _, ..] all ? all[1..] : null,
            })
        .Text("fx", "The name of the dataset of exchange rates.", (book, name) => book with { Fx = name })
        .Text(
            "column",
            "The one series to model, in place of positions.",
            (book, column) => book with { Column = column, Positions = null, Lines = null })
        .Text(
            "children",
            "Make it a roll-up of these portfolios.",
            (book, names) => book with { Children = names.Split(',') });

    private static readonly OptionTable<NamedScenario> Moves = new OptionTable<NamedScenario>()
        .Date("from", "The first day of a past range.", (scenario, day) => scenario with { From = day })
        .Date("to", "Its last day.", (scenario, day) => scenario with { To = day })
        .Repeated(
            "shock",
            "NAME=MOVE, such as IBM=-20%, in place of a range. May be repeated.",
            (scenario, shocks) => scenario with { Shocks = Trades.Shocks(string.Join('\n', shocks)) });

    public static Flag PositionsFile { get; } =
        new("positions", "A file with the columns asset, and exposure or quantity.");

    public static Flag Sizes { get; } = new(
        "size", "LINE=SIZE: the line's new quantity if it has one, else its exposure. 0 closes it. May be repeated.")
    {
        Value = FlagValue.Repeated,
    };

    public static Flag Save { get; } = new("save", "Then make it the book, unless that has changed.", IsSwitch: true);

    public static Flag[] Definition { get; } =
    [
        .. Sources,
        PositionsFile,
        .. PositionFileOptions.Flags,
        .. BookOptions.Flags.Where(flag => flag.Name != "as-of"),
        .. DefinitionFlags.All,
        RemoteGroup.Revision,
    ];

    public static Flag[] Scenario { get; } = [.. Moves, new("remove", "Remove the scenario.", IsSwitch: true)];

    public static Task PutAsync(RemoteCall call)
    {
        if (!call.Flags.ContainsKey("dataset") && !call.Flags.ContainsKey("children"))
        {
            throw new InputException(
                "--dataset is needed, or for a roll-up --children. See 'evt portfolio put --help'.");
        }

        return WriteAsync(call, HttpMethod.Put, Edited(call, new PortfolioDefinition()));
    }

    public static async Task SetAsync(RemoteCall call) =>
        await WriteAsync(call, HttpMethod.Put, Edited(call, await SeenAsync(call)));

    public static async Task UploadAsync(RemoteCall call)
    {
        var body = new ByteArrayContent(InputFile.Read(call.Arguments[1], (stream, _) => BytesOf(stream)));
        Print(call, await call.Client.JsonAsync(HttpMethod.Put, $"{call.Path}/positions", call.Flags, body));
    }

    public static async Task TradeAsync(RemoteCall call)
    {
        var trades = Trades.Parse(call.Require(Sizes.Name));
        var held = (await call.Client.GetAsync<Portfolio>(call.Path)).Definition;
        await WriteAsync(call, HttpMethod.Patch, Trades.Patch(held, trades));
    }

    public static async Task WhatIfAsync(RemoteCall call)
    {
        if (!call.Flags.ContainsKey(Sizes.Name) && !call.Flags.ContainsKey(PositionsFile.Name))
        {
            throw new InputException("There is nothing to try. Give --size LINE=SIZE, or --positions FILE.");
        }

        var (trades, held) = (Trades.Parse(call.Take(Sizes.Name) ?? ""), await SeenAsync(call));
        var patch = Trades.Replacement(held, Trades.Apply(WithPositions(call, held), trades));
        var tried = await call.Client.JsonAsync(
            HttpMethod.Post, $"{call.Path}/forecast/what-if", body: ClusterClient.Json(patch));
        var isSaved = call.IsOn(Save.Name);
        if (isSaved)
        {
            await call.Client.JsonAsync(HttpMethod.Patch, call.Path, body: ClusterClient.Json(patch));
        }

        call.Print<WhatIfResult>(tried, (output, result) =>
        {
            foreach (var (place, table) in ComparisonTables.WhatIf(result).Index())
            {
                output.WriteFigures(table, isFirst: place == 0);
            }

            output.WriteLine(isSaved ? "\nThis is now the book." : "\nNothing was saved; --save makes this the book.");
            output.WriteWarnings(result.After.Forecast.Warnings);
        });
    }

    public static async Task ScenarioAsync(RemoteCall call)
    {
        var (name, scenario) = (call.Arguments[1], Moves.ReadOwn(call.Flags, new NamedScenario()));
        var held = await SeenAsync(call);
        var kept = new Dictionary<string, NamedScenario>(held.Scenarios ?? []);
        if (!call.IsOn("remove"))
        {
            kept[name] = scenario;
        }
        else if (!kept.Remove(name))
        {
            throw new InputException($"There is no scenario '{name}'. 'evt portfolio scenario-losses' lists them.");
        }

        var definition = held with { Scenarios = kept.Count == 0 ? null : kept };
        await call.Client.JsonAsync(HttpMethod.Put, call.Path, body: ClusterClient.Json(definition));
        await PortfolioAnswerText.ScenariosAsync(call with { Flags = [] });
    }

    public static async Task AcknowledgeAsync(RemoteCall call)
    {
        var path = $"{call.Path}/alerts/{Names.Checked("alert", call.Arguments[1])}/acknowledge";
        var body = ClusterClient.Json(new { comment = call.Take("comment") });
        call.Print<Alert>(
            await call.Client.JsonAsync(HttpMethod.Post, path, body: body),
            (output, alert) => output.WriteFigures(PortfolioTables.Alerts([alert]), isFirst: true));
    }

    public static async Task RefitAsync(RemoteCall call) =>
        Print(call, await call.Client.JsonAsync(HttpMethod.Post, $"{call.Path}/refit"));

    /// <summary>The definition with the lines of the positions file, if one is given.</summary>
    public static PortfolioDefinition WithPositions(RemoteCall call, PortfolioDefinition definition)
    {
        if (call.Take(PositionsFile.Name) is not { } path)
        {
            return definition;
        }

        var defaults = new PositionFileOptions { Book = definition.BookOptions() };
        var options = PositionFileOptions.Flags.ReadOwn(call.Flags, defaults);
        var file = InputFile.Read(
            path, (stream, name) => PositionReader.Read(stream, name, options, call.Cancellation));
        return ReplacePositions.Of(file).Apply(() => definition);
    }

    private static byte[] BytesOf(Stream file)
    {
        using var content = new MemoryStream();
        file.CopyTo(content);
        return content.ToArray();
    }

    private static PortfolioDefinition Edited(RemoteCall call, PortfolioDefinition definition)
    {
        if (call.Flags.ContainsKey("column") && call.Flags.ContainsKey(PositionsFile.Name))
        {
            throw new InputException("A portfolio holds one series or some positions. Give --column or --positions.");
        }

        definition = Sources.ReadOwn(call.Flags, DefinitionFlags.Apply(call.Flags, definition));
        return WithPositions(call, definition.With(BookOptions.Flags.ReadOwn(call.Flags, definition.BookOptions())));
    }

    /// <summary>
    /// The present definition. Writes that follow then fail if someone else has changed it meanwhile.
    /// </summary>
    private static async Task<PortfolioDefinition> SeenAsync(RemoteCall call)
    {
        var portfolio = await call.Client.GetAsync<Portfolio>(call.Path);
        call.Client.RequireRevision(portfolio.Revision);
        return portfolio.Definition;
    }

    private static async Task WriteAsync<T>(RemoteCall call, HttpMethod method, T body) =>
        Print(call, await call.Client.JsonAsync(method, call.Path, body: ClusterClient.Json(body)));

    private static void Print(RemoteCall call, JsonNode portfolio) =>
        call.Print<Portfolio>(portfolio, PortfolioAnswerText.Write);
}
