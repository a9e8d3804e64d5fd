using System.Text;
using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Tables;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>
/// Positions in a text box, which takes what a positions file may hold, pasted cells of a spreadsheet included.
/// </summary>
internal static class PositionText
{
    private const string Name = "positions";

    public static Html Field(IReadOnlyDictionary<string, double>? positions) => Forms.Area(
        Name,
        "Positions: an asset and its exposure on each line; negative is short",
        positions is null
            ? ""
            : "asset,exposure\n" + string.Concat(
                positions.Select(position => $"{Quoted(position.Key)},{CsvText.Cell(position.Value)}\n")),
        "asset,exposure\nIBM,2500000\nGE,-1000000");

    /// <returns>Null if the box is empty.</returns>
    public static Positions? Read(HttpRequest request)
    {
        using var typed = new MemoryStream(Encoding.UTF8.GetBytes(request.Text(Name) ?? ""));
        return typed.Length == 0 ? null : PositionReader.Read(typed, "The positions");
    }

    // The text is read back, not opened in a spreadsheet, so a name must stay exactly as it is.
    private static string Quoted(string name) =>
        name.All(char.IsLetterOrDigit) ? name : $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
