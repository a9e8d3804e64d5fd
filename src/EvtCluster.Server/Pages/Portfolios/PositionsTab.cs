using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>
/// The lines as they were understood, and the forms that change them. A file is shown before it is saved.
/// </summary>
internal static class PositionsTab
{
    public const string Path = "/positions";
    private const string PreviewId = "preview";
    private const int FilteredFrom = 30, MostDays = 30;

    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet("/portfolios/{name}" + Path, ShowAsync).Guarded(Role.Viewer, Subject.Portfolio);
        var edits = pages.MapGroup("/portfolios/{name}" + Path).Guarded(Role.Analyst, Subject.Portfolio)
            .WithMetadata(PositionUpload.Route);
        edits.MapPost("", UploadAsync);
        edits.MapPost("/preview", PreviewAsync);
        edits.MapPost("/line", ChangeLineAsync);
    }

    private static async Task<IResult> ShowAsync(string name, HttpContext context, HistoryQueries history)
    {
        var portfolio = await context.Control(name).GetStateAsync();
        var held = (await history.PositionsAsync(context.QuestionOfDay(name))).Value;
        var days = held.Days.Reverse().Take(MostDays).Select(
            day => Html.Of($"<time>{Parts.Link(PortfolioPages.PathOf(name, Path, day), $"{day:O}")}</time> "));
        var mayEdit = context.MayChange() && context.AsOf() is null && portfolio.Definition.Children is null;
        return PortfolioPages.Show(context, name, Path, Html.Join(
            Html.If(held.Positions.Length > FilteredFrom, Parts.Filter("Find a position")),
            Understood(held),
            Html.If(held.Days.Length > 0, Html.Of($"""<p class="note">The positions changed on: {days}</p>""")),
            Html.If(mayEdit, EditForms(context, portfolio))));
    }

    private static Html Understood(HeldPositions held) =>
        Html.Join(Figures.Warnings(held.Warnings), PortfolioTables.Positions(held).ToHtml());

    private static Html EditForms(HttpContext context, PortfolioState portfolio)
    {
        var path = PortfolioPages.PathOf(portfolio.Name, Path);
        var line = Html.Join(TradeFields.Of(portfolio.Definition, rows: 1), Forms.Submit("Save the line", "Fitting…"));
        var file = Html.Of($"""
            {Forms.Row(
                Forms.Input("file", "File: CSV, Excel or Parquet", required: true, type: "file"),
                Forms.Input("date", "In force from (the last market day, if empty)", type: "date"))}
            {Page.Folded(
                "Reading options, for a fund's or a broker's own export",
                Forms.Row(PositionUpload.ReadingFlags.Select(flag => Forms.Option(flag))))}
            {Forms.Submit("Show how it is read", "Reading…")}<div id="{PreviewId}"></div>
            """);
        return Html.Join(
            Page.Section("Add, resize or close a line", context.Form($"{path}/line", line, etag: portfolio.ETag())),
            Page.Section(
                "Upload the day's positions", context.Form($"{path}/preview", file, PreviewId, portfolio.ETag())));
    }

    private static async Task<IResult> ChangeLineAsync(string name, HttpContext context)
    {
        var seen = await context.SeenAsync(name);
        if (context.Request.Text("line-1") is null)
        {
            throw new InputException("No line is named. Give its id or its asset.");
        }

        var edit = new ReplaceDefinition(TradeFields.Read(context.Request, seen.Definition));
        return await Replies.GoToAfter(context.SaveAsync(seen, edit), PortfolioPages.PathOf(name, Path));
    }

    private static async Task<IResult> PreviewAsync(
        string name, HttpContext context, AskedFits fits, Snapshots snapshots)
    {
        var seen = await context.SeenAsync(name);
        var edited = DatedEdit.Of((await ReadAsync(context, seen)).Apply(() => seen.Definition), before: null);
        PortfolioRules.Check(edited.Definition);
        var fit = await fits.OfAsync(seen, seen.Snapshot);
        var book = await snapshots.BookAsync(
            Snapshot.Draft(edited.Definition, fit.Snapshot.Sources(), fit.Snapshot.Stamp.FittedAt));
        var dated = edited.Dated.Count == 0 ? Html.Empty : Page.Note(
            $"The file gives the positions of {Wording.Count(edited.Dated.Count, "day")}. "
            + $"These are those of {edited.Dated.Keys[^1]:O}, valued at the latest prices.");
        var save = Forms.SubmitTo(PortfolioPages.PathOf(name, Path), "Save these positions");
        return Replies.Markup(Html.Of($"""
            <div id="{PreviewId}">{dated}{Understood(HeldPositions.Of(fit, book))}
            <div class="actions needs-preview">{save}</div></div>
            """));
    }

    private static async Task<IResult> UploadAsync(string name, HttpContext context)
    {
        var seen = await context.SeenAsync(name);
        var edit = await ReadAsync(context, seen);
        return await Replies.GoToAfter(context.SaveAsync(seen, edit), PortfolioPages.PathOf(name, Path));
    }

    private static async Task<ReplacePositions> ReadAsync(HttpContext context, PortfolioState seen) =>
        await PositionUpload.ReadAsync(context, seen.Definition)
        ?? throw new InputException("No file was chosen. Choose one.");
}
