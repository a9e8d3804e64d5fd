using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Server.Access;
using EvtCluster.Tables;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>A positions file that a form carries.</summary>
internal static class PositionUpload
{
    private static readonly Flag[] OfText =
        [.. ReadOptions.Flags.Where(flag => flag.Name is "encoding" or "decimal" or "date-order")];

    public static PageRoute Route { get; } = new(FormUpload.Positions);

    public static IReadOnlyList<Flag> ReadingFlags { get; } = [.. PositionFileOptions.Flags, .. OfText];

    /// <returns>Null where no file was chosen.</returns>
    public static async Task<ReplacePositions?> ReadAsync(HttpContext context, PortfolioDefinition definition)
    {
        var form = context.Request;
        if (form.Form.Files["file"] is not { } file)
        {
            return null;
        }

        var defaults = new PositionFileOptions
        {
            Book = definition.BookOptions(),
            Reading = ReadOptions.Parse(form.Flags(OfText)),
        };
        var options = PositionFileOptions.Flags.Read(form.Flags(PositionFileOptions.Flags), defaults);
        var date = form.Day("date");
        using var content = new MemoryStream();
        await file.CopyToAsync(content, context.RequestAborted);
        content.Position = 0;
        var read = await context.RequestServices.GetRequiredService<Computing>().QueryAsync(
            context.Asker(), stop => PositionReader.Read(content, file.FileName, options, stop));
        var dated = read.Lines.Select(line => line with { Date = line.Date ?? date });
        return ReplacePositions.Of(read with { Lines = [.. dated] });
    }
}
