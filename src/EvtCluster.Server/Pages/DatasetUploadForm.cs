using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Writes;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Tables;

namespace EvtCluster.Server.Pages;

/// <summary>
/// Takes a data file. It is shown as it was read, with what it would change, before there is a button to save it.
/// </summary>
internal static class DatasetUploadForm
{
    private const string PreviewId = "preview";
    private const string NewPreviewPath = "/data-preview";

    private static readonly Flag Events = UploadOptions.OfRows.Single(flag => flag.Name == "events");
    private static readonly Flag[] Fields = [UploadOptions.Values, Events, .. ReadOptions.Flags];

    public static void Map(IEndpointRouteBuilder pages)
    {
        var uploads = pages.MapGroup("").WithMetadata(new PageRoute(FormUpload.Data));
        uploads.MapPost(NewPreviewPath, PreviewNewAsync).Guarded(Role.Analyst, Subject.Lists);
        uploads.MapPost("/data", CreateAsync).Guarded(Role.Analyst, Subject.Lists);
        var one = uploads.MapGroup("/data/{name}").Guarded(Role.Analyst, Subject.Dataset);
        one.MapPost("/preview", PreviewAsync);
        one.MapPost("/rows", (string name, HttpContext context) =>
            SaveAsync(context, name, upload => RowsOf(context, upload), context.Conditions()));
        one.MapPost("/corrections", (string name, HttpContext context) =>
            SaveAsync(context, name, upload => new NewRows(upload) { Corrects = true }, context.Conditions()));
        one.MapPost("/replace", (string name, HttpContext context) =>
            SaveAsync(context, name, upload => new Replacement(upload), context.Conditions()));
    }

    public static Html ForNew(HttpContext context)
    {
        var name = Forms.Input("name", "Name of the dataset", hint: "equities", required: true);
        return context.Form(NewPreviewPath, Content(values: null, name, ReadOptions.Flags), PreviewId);
    }

    public static Html For(HttpContext context, Dataset dataset) => context.Form(
        $"{DatasetPages.PathOf(dataset.Name)}/preview",
        Content(dataset.Newest.Values, Html.Empty, [.. ReadOptions.Flags, Events]),
        PreviewId,
        Preconditions.ETagOf(dataset.Revision));

    private static Html Content(string? values, Html name, IEnumerable<Flag> options) => Html.Join(
        Forms.Row(
            Forms.Input("file", "File: CSV, Excel or Parquet", required: true, type: "file"),
            Forms.Select("values", "Its cells hold", ["", .. Forms.Choices<ValueKind>()], values, required: true),
            name),
        Page.Folded(
            "Reading options, for a file that needs them", Forms.Row(options.Select(flag => Forms.Option(flag)))),
        Forms.Submit("Show how it is read", "Reading…"),
        Html.Of($"""<div id="{PreviewId}"></div>"""));

    private static NewRows RowsOf(HttpContext context, DatasetUpload upload) =>
        UploadOptions.OfRows.ReadOwn(context.Request.Flags(Fields), new NewRows(upload));

    private static Task<IResult> WithUploadAsync(HttpContext context, Func<DatasetUpload, Task<IResult>> use) =>
        context.Uploads().FromFormAsync(context, context.Request.Flags(Fields), use);

    private static Task<IResult> CreateAsync(HttpContext context, CancellationToken _) => SaveAsync(
        context,
        Names.Checked("dataset", context.Request.Text("name")),
        upload => new Replacement(upload),
        context.Conditions() with { MustBeNew = true });

    private static Task<IResult> SaveAsync(
        HttpContext context, string name, Func<DatasetUpload, DatasetEdit> edit, WriteConditions conditions) =>
        WithUploadAsync(context, upload =>
            Replies.GoToAfter(context.EditDatasetAsync(name, edit(upload), conditions), DatasetPages.PathOf(name)));

    private static Task<IResult> PreviewNewAsync(HttpContext context, UploadReader reader) => WithUploadAsync(
        context,
        async upload =>
            Reply(await ReadingAsync(context, reader, upload), Actions(Forms.SubmitTo("/data", "Save the dataset"))));

    private static Task<IResult> PreviewAsync(string name, HttpContext context, UploadReader reader) =>
        WithUploadAsync(context, async upload =>
        {
            var reading = await ReadingAsync(context, reader, upload);
            var offer = await OfferRowsAsync(context, name, upload);
            var newest = (await context.DatasetAsync(name)).Newest;
            var question = $"Replace all {newest.Rows:N0} row(s) of {name} with this file's? "
                + $"Every portfolio on it will refit. Version {newest.Number} is kept, and can be restored.";
            var replace = Forms.SubmitTo($"{DatasetPages.PathOf(name)}/replace", "Replace the data", question);
            return Reply(
                offer.Effect,
                Actions(offer.Buttons),
                Page.Subheading("How the file was read"),
                reading,
                Page.Subheading("In place of all that is stored"),
                Actions(replace));
        });

    /// <summary>An append if the rows agree with what is stored, and a correction if they do not.</summary>
    private static async Task<(Html Effect, Html Buttons)> OfferRowsAsync(
        HttpContext context, string name, DatasetUpload upload)
    {
        var (append, refusal) = await TryPreviewAsync(context, name, RowsOf(context, upload));
        var (correction, _) = await TryPreviewAsync(context, name, new NewRows(upload) { Corrects = true });
        var path = DatasetPages.PathOf(name);
        var appendButton = Html.If(append?.After is not null, Forms.SubmitTo($"{path}/rows", "Append these rows"));
        if (correction is { Changed.Count: > 0 and var count } && correction.After?.Hash != append?.After?.Hash)
        {
            var effect = Html.Join(Page.Subheading("As a correction"), DatasetPreviewView.Of(correction));
            return (
                effect, Html.Join(Forms.SubmitTo($"{path}/corrections", $"Correct {count:N0} value(s)"), appendButton));
        }

        return append is null
            ? (Page.Paragraph($"These rows cannot be appended. {refusal}"), Html.Empty)
            : (Html.Join(Page.Subheading("As an append"), DatasetPreviewView.Of(append)), appendButton);
    }

    private static async Task<(DatasetPreview? Preview, string? Refusal)> TryPreviewAsync(
        HttpContext context, string name, DatasetEdit edit)
    {
        try
        {
            return (await context.PreviewDatasetAsync(name, edit), null);
        }
        catch (RefusalException refusal) when (refusal.Reason == Refusal.Invalid)
        {
            return (null, refusal.Message);
        }
    }

    private static Task<Html> ReadingAsync(HttpContext context, UploadReader reader, DatasetUpload upload)
    {
        var (kind, asker) = (Grains.Datasets.Uploads.KindOf(upload.Values), context.Asker());
        return reader.WithTableAsync(
            upload, asker, table => reader.WorkAsync(asker, () => TablePreview.Of(table, kind)));
    }

    private static Html Actions(params IEnumerable<Html> buttons) =>
        Html.Of($"""<div class="actions needs-preview">{buttons}</div>""");

    private static IResult Reply(params IEnumerable<Html> parts) =>
        Replies.Markup(Html.Of($"""<div id="{PreviewId}">{parts}</div>"""));
}
