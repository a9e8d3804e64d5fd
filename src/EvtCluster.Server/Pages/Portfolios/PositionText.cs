using System.Text;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Tables;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>
/// Positions in a text box, which takes what a positions file may hold, pasted cells of a spreadsheet included.
/// </summary>
internal static class PositionText
{
    private const string Name = "positions";

    private static readonly Column[] Columns =
    [
        new("asset", line => line.Asset),
        new("id", line => line.Id),
        new("exposure", line => CsvText.Cell(line.Exposure)),
        new("quantity", line => CsvText.Cell(line.Quantity)),
        new("multiplier", line => CsvText.Cell(line.Multiplier)),
        new("currency", line => line.Currency),
        new("valuation", line => line.Valuation is { } valuation ? OptionText.Name(valuation) : null),
        new("shift", line => line.Shift is { } shift ? OptionText.Name(shift) : null),
        new("gamma", line => CsvText.Cell(line.Gamma)),
        new("proxy", line => line.Proxy),
    ];

    public static Html Field(PortfolioDefinition definition) => Forms.Area(
        Name,
        "Positions: an asset and its exposure or quantity on each line; negative is short",
        Write(definition.HeldLines()),
        "asset,exposure\nIBM,2500000\nGE,-1000000");

    /// <summary>The definition with what the box holds. A box that nobody has touched changes nothing.</summary>
    public static PortfolioDefinition Read(HttpRequest request, PortfolioDefinition definition)
    {
        var text = request.Text(Name)?.ReplaceLineEndings("\n") ?? "";
        if (text == Write(definition.HeldLines()).Trim() || !request.Form.ContainsKey(Name))
        {
            return definition;
        }

        if (text.Length == 0)
        {
            return definition with { Positions = null, Lines = null, Remarks = null };
        }

        using var typed = new MemoryStream(Encoding.UTF8.GetBytes(text));
        var options = new PositionFileOptions { Book = definition.BookOptions() };
        var positions = PositionReader.Read(typed, "The positions", options, request.HttpContext.RequestAborted);
        return ReplacePositions.Of(positions).Apply(() => definition);
    }

    private static string Write(IReadOnlyList<PositionLine>? held)
    {
        if (held is null)
        {
            return "";
        }

        PositionLine[] lines = [.. held.Select(Holdings.Checked)];
        var tags = lines.SelectMany(line => line.Tags?.Keys ?? []).Distinct()
            .Select(tag => new Column(tag, line => line.Tags?.GetValueOrDefault(tag)));
        Column[] used = [.. Columns.Concat(tags).Where(column => lines.Any(line => column.Of(line) is [_, ..]))];
        var rows = lines.Select(line => used.Select(column => column.Of(line))).Prepend(used.Select(one => one.Name));
        return string.Concat(rows.Select(row => string.Join(',', row.Select(Quoted)) + "\n"));
    }

    // The text is read back, not opened in a spreadsheet, so a name must stay exactly as it is.
    private static string Quoted(string? text) => text is null || text.All(IsPlain)
        ? text ?? ""
        : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static bool IsPlain(char letter) => char.IsLetterOrDigit(letter) || letter is '.' or '-' or '+' or '_';

    private sealed record Column(string Name, Func<PositionLine, string?> Of);
}
